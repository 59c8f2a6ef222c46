#pragma once

#include "core/split_mix.hpp"

// Every random number in a soup is a pure function of a counter, so neither the order of the work nor
// the number of threads can change a result.

namespace minuend::soup {

constexpr std::uint64_t mix(std::uint64_t value) {
    return split_mix::scramble(value + split_mix::increment);
}

constexpr std::uint64_t key(std::uint64_t seed, std::uint64_t value) {
    return mix(mix(seed) ^ mix(value));
}

/// A mutation rate is held as a threshold out of this many.
inline constexpr std::uint32_t mutation_scale = 1 << 30;

/// If a draw mutates a byte, the byte becomes the draw's lowest.
constexpr bool mutates(std::uint64_t draw, std::uint32_t threshold) {
    return (draw >> 8) % mutation_scale < threshold;
}

} // namespace minuend::soup
