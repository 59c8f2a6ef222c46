#pragma once

#include "core/registry.hpp"
#include "machines/sic1/puzzle/puzzle.hpp"

namespace minuend::sic1 {

/// The result of running a solution on one test set.
struct TestResult {
    enum class Outcome : std::uint8_t { passed, wrong_output, halted, out_of_cycles };

    Outcome outcome = Outcome::out_of_cycles;
    std::uint64_t cycles = 0; ///< as the game counts them: instructions
    std::uint64_t bytes = 0;
    std::size_t values_read = 0;
    Values output;            ///< all that was written, a wrong last value included
    Address last_address = 0; ///< of the last instruction that ran
    bool memory_is_empty = false;

    std::size_t right_outputs() const { return output.size() - (outcome == Outcome::wrong_output ? 1 : 0); }
};

struct Score {
    TestResult standard; ///< on the standard set
    std::size_t sets_passed = 0;
    std::optional<TestResult> failure; ///< on the set after those passed
};

/// The machine that puzzles are scored on.
inline constexpr const char* game_machine = "sic1-game";

/// Runs the sets in order, each from power-on, up to the first that fails.
Score score_solution(const Registry& registry, const Description& game, const Program& solution,
                     const std::vector<TestSet>& sets, std::uint64_t max_cycles);

/// A puzzle's task, with its standard set as the example.
std::string explain_puzzle(const Puzzle& puzzle);
/// What went wrong, on which input, and at which line of the solution.
std::string explain_failure(const Puzzle& puzzle, const TestSet& set, const TestResult& result,
                            const Program& solution);

} // namespace minuend::sic1
