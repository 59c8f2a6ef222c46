#pragma once

#include "machines/soup/tape.hpp"

#include <vector>

namespace minuend::soup {

/// The effect of one execution path, in closed form. Guards record the starting bits that determined the
/// path, as addresses or branch conditions. Any tape that passes them takes the same path, and since the
/// machine only subtracts, each final byte is a linear function of the starting bytes. For a replicator that
/// is a copy.
struct PathSummary {
    static constexpr std::uint8_t no_rank = 0xFF;

    using Row = std::array<std::uint8_t, program_bytes>;

    struct Term {
        Row factors{};
        std::uint8_t from = 0;
    };

    /// The linear function for one of the two programs. Offsets wrap round the tape.
    struct Sum {
        alignas(program_bytes) Row constants{};
        std::vector<Term> shifts;     ///< byte i gains `factors[i]` times starting byte `from + i`
        std::vector<Term> broadcasts; ///< byte i gains `factors[i]` times starting byte `from`
    };

    Tape guard_masks{};
    Tape guard_values{};
    Tape ranks{};        ///< for each guarded byte, its position in the order of first use
    Tape cell_of_rank{}; ///< the inverse
    std::array<Sum, 2> programs;
    unsigned pc = 0;    ///< where the run starts
    unsigned steps = 0; ///< how many it takes
};

/// Runs `tape` from `pc` for at most `max_steps`, and summarises the path that it takes.
PathSummary summarise_run(Dialect dialect, Tape& tape, unsigned pc, unsigned max_steps);

} // namespace minuend::soup
