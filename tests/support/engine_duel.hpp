#pragma once

#include "machines/subleq/jit/translator.hpp"
#include "tests/support/random_guest.hpp"

#include <string>

namespace minuend::test {

struct DuelResult {
    std::string mismatch; ///< empty if the engines agreed
    subleq::jit::Statistics statistics;
    std::uint64_t cycles = 0; ///< that the guest ran
};

/// Runs a random guest on a random SUBLEQ machine, on `cycle` and on each faster engine with random
/// optimisations, and compares their whole states at random stops.
DuelResult duel_engines(Choices& choices, std::uint64_t instructions);

} // namespace minuend::test
