#pragma once

#include <cstdint>

namespace minuend::evochora {

/// SplitMix64's output function.
constexpr std::uint64_t scramble(std::uint64_t bits) {
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
    return bits ^ (bits >> 31);
}

/// SplitMix64. One word of state suits a stream per organism, and unlike the standard library's
/// distributions it gives the same numbers everywhere.
struct Random {
    static constexpr std::uint64_t increment = 0x9E3779B97F4A7C15;

    std::uint64_t state = 0;

    /// Stream 0 is the world's, and stream N + 1 is organism N's.
    static Random stream(std::uint64_t seed, std::uint64_t number) {
        return {scramble(scramble(seed + increment) + number)};
    }

    std::uint64_t next() { return scramble(state += increment); }
    std::uint32_t below(std::uint32_t bound) { return static_cast<std::uint32_t>(next() % bound); }
    bool chance(double probability) { return static_cast<double>(next() >> 11) * 0x1p-53 < probability; }
};

} // namespace minuend::evochora
