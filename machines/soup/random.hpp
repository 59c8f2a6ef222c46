#pragma once

#include "core/split_mix.hpp"

// Every random number (a "draw") in a soup is a pure function of a counter, so neither the order of the work
// nor the number of threads can change a result. cubff defines both functions below.

namespace minuend::soup {

constexpr std::uint64_t mix(std::uint64_t value) {
    return split_mix::scramble(value + split_mix::increment);
}

constexpr std::uint64_t key(std::uint64_t seed, std::uint64_t value) {
    return mix(mix(seed) ^ mix(value));
}

/// A mutation rate is held as a threshold out of this many.
inline constexpr std::uint32_t mutation_scale = 1 << 30;

/// Whether a random number causes a mutation. If so, its low byte is the new value.
constexpr bool mutates(std::uint64_t draw, std::uint32_t threshold) {
    return (draw >> 8) % mutation_scale < threshold;
}

} // namespace minuend::soup
