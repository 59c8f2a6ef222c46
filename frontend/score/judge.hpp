#pragma once

#include "core/registry.hpp"
#include "machines/sic1/puzzle/puzzle.hpp"

namespace minuend::sic1 {

/// How a solution fared on one test set.
struct Trial {
    enum class Outcome : std::uint8_t { passed, wrong_output, halted, out_of_cycles };

    Outcome outcome = Outcome::out_of_cycles;
    std::uint64_t cycles = 0; ///< as the game counts them: instructions
    std::uint64_t bytes = 0;
    std::size_t values_read = 0;
    std::size_t right_outputs = 0;
    std::int8_t wrong_output = 0;
    Address last_address = 0; ///< of the last instruction that ran
    bool memory_is_empty = false;

    /// All that the solution wrote, given what was expected of it.
    Values written(Values expected) const;
};

struct Verdict {
    Trial score; ///< on the standard set
    std::size_t sets_passed = 0;
    std::optional<Trial> failure; ///< on the set after those passed
};

/// The machine that puzzles are scored on.
inline constexpr const char* game_machine = "sic1-game";

/// Runs the sets in order, each from power-on, up to the first that fails.
Verdict judge(const Registry& registry, const Description& game, const Program& solution,
              const std::vector<TestSet>& sets, std::uint64_t max_cycles);

} // namespace minuend::sic1
