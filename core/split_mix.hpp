#pragma once

#include <cstdint>

/// SplitMix64. Its state is a counter, so any output can be computed directly. Unlike the standard library's
/// distributions, it gives the same numbers on every platform.
namespace minuend::split_mix {

inline constexpr std::uint64_t increment = 0x9E3779B97F4A7C15;
inline constexpr std::uint64_t first_factor = 0xBF58476D1CE4E5B9;
inline constexpr std::uint64_t second_factor = 0x94D049BB133111EB;

/// The output for a state.
constexpr std::uint64_t scramble(std::uint64_t bits) {
    bits = (bits ^ (bits >> 30)) * first_factor;
    bits = (bits ^ (bits >> 27)) * second_factor;
    return bits ^ (bits >> 31);
}

} // namespace minuend::split_mix
