#pragma once

#include "machines/subleq/jit/statistics.hpp"
#include "tests/support/choices.hpp"
#include "tests/support/rig.hpp"

#include <string>
#include <vector>

namespace minuend::test {

/// Which thresholds the translating engines use.
enum class Tiering : std::uint8_t { random, eager, shipping };

/// The outcome of a duel: a differential test of the faster engines against `cycle`.
struct DuelResult {
    std::string mismatch; ///< empty if the engines agreed
    subleq::jit::Statistics statistics;
    // How far the guest ran.
    std::uint64_t cycles = 0;
    std::uint64_t instructions = 0;
    /// What kind of machine it was, as in "xusto", "16-bit" or "memory at the top".
    std::vector<std::string> traits;
};

/// Runs a random guest on a variant of a built-in SUBLEQ machine, on `cycle` and on each faster engine with
/// random optimisations, and compares their whole states at random stops. The IR verifier is on.
DuelResult duel_engines(Choices& choices, std::uint64_t instructions, Tiering tiering = Tiering::random);
/// The same on ESI, with more RAMs, a ROM, a far clock and a sound card for the guest to use.
DuelResult duel_with_other_memories(Choices& choices, std::uint64_t instructions);
/// The same with a short guest, on a random description of any kind of machine.
DuelResult duel_on_random_description(Choices& choices);

/// How a given guest is run.
struct DuelPlan {
    std::uint64_t instructions = 0; ///< or until it stops by itself
    std::uint64_t stops = 0;        ///< about this many
    Tiering tiering = Tiering::shipping;
    /// Compare with the plain interpreter, since `cycle` would take too long.
    bool is_long = false;
};

/// The same with a given SUBLEQ guest. A mismatch names the switches that were used.
DuelResult duel_on_guest(RigOptions rig, Program program, const DuelPlan& plan, Choices& choices);

} // namespace minuend::test
