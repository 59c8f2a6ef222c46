#pragma once

#include <cstdint>

// Every random number in a soup is a pure function of a counter, so neither the order of the work nor
// the number of threads can change a result.

namespace minuend::tape {

inline constexpr std::uint64_t mix_increment = 0x9E3779B97F4A7C15;
inline constexpr std::uint64_t mix_first_factor = 0xBF58476D1CE4E5B9;
inline constexpr std::uint64_t mix_second_factor = 0x94D049BB133111EB;

/// SplitMix64.
constexpr std::uint64_t mix(std::uint64_t value) {
    value += mix_increment;
    value = (value ^ value >> 30) * mix_first_factor;
    value = (value ^ value >> 27) * mix_second_factor;
    return value ^ value >> 31;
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

} // namespace minuend::tape
