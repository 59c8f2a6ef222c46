#pragma once

#include "core/split_mix.hpp"

namespace minuend::evochora {

/// A SplitMix64 generator. Its state is one word, so every organism can have its own.
struct Random {
    std::uint64_t state = 0;

    /// Stream 0 is the world's, and stream N + 1 is organism N's.
    static Random stream(std::uint64_t seed, std::uint64_t number) {
        return {split_mix::scramble(split_mix::scramble(seed + split_mix::increment) + number)};
    }

    std::uint64_t next() { return split_mix::scramble(state += split_mix::increment); }
    std::uint32_t below(std::uint32_t bound) { return static_cast<std::uint32_t>(next() % bound); }
    bool chance(double probability) { return static_cast<double>(next() >> 11) * 0x1p-53 < probability; }
};

} // namespace minuend::evochora
