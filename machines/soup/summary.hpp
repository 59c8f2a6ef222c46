#pragma once

#include "machines/soup/tape.hpp"

#include <vector>

namespace minuend::soup {

/// A whole run in closed form. The bits that steered it, as addresses or through branches, are pinned.
/// Any tape that agrees on those takes the same path, and along one path the machine only subtracts, so
/// each final byte is a constant plus multiples of starting bytes. For a replicator that is a plain copy.
struct Summary {
    static constexpr std::uint8_t no_rank = 0xFF;

    using Row = std::array<std::uint8_t, program_bytes>;

    struct Term {
        Row factors{};
        std::uint8_t from = 0;
    };

    /// One final program. Places wrap round the tape.
    struct Sum {
        alignas(program_bytes) Row constants{};
        std::vector<Term> shifts;  ///< byte i gains `factors[i]` times starting byte `from + i`
        std::vector<Term> spreads; ///< byte i gains `factors[i]` times starting byte `from`
    };

    Tape pinned_bits{};
    Tape pinned_values{};
    Tape ranks{};        ///< of each pinned cell: how many others the run had depended on before it
    Tape cell_of_rank{}; ///< the inverse
    std::array<Sum, 2> programs;
    unsigned pc = 0;    ///< where the run starts
    unsigned steps = 0; ///< how many it takes
};

/// Runs `tape` from `pc` for at most `max_steps`, and summarises the run.
Summary summarise_run(Dialect dialect, Tape& tape, unsigned pc, unsigned max_steps);

} // namespace minuend::soup
