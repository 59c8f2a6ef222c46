#include "tests/support/duel_seeds.hpp"

#include "core/error.hpp"
#include "core/numbers.hpp"

#include <cstdio>
#include <cstdlib>
#include <fmt/core.h>
#include <random>

namespace minuend::test {

DuelSeeds duel_seeds(std::uint64_t usual_count) {
    const char* count = std::getenv("MINUEND_DUELS");
    DuelSeeds seeds{.count = count != nullptr ? parse_unsigned(count) : usual_count};
    if (seeds.count == 0) {
        throw Error("MINUEND_DUELS must be at least 1");
    }
    if (const char* first = std::getenv("MINUEND_DUEL_SEED")) {
        seeds.first = std::string_view(first) == "random" ? std::random_device()() : parse_unsigned(first);
        fmt::print("MINUEND_DUEL_SEED={} MINUEND_DUELS={}\n", seeds.first, seeds.count);
        std::fflush(stdout);
    }
    return seeds;
}

} // namespace minuend::test
