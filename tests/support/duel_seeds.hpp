#pragma once

#include <cstdint>

namespace minuend::test {

struct DuelSeeds {
    std::uint64_t first = 0;
    std::uint64_t count = 0;
};

/// From 0, unless MINUEND_DUEL_SEED gives a first seed or says `random`; MINUEND_DUELS replaces the count.
/// Seeds that were asked for are printed. Throws Error if a variable holds anything else.
DuelSeeds duel_seeds(std::uint64_t usual_count);

} // namespace minuend::test
