#include "machines/soup/summary.hpp"

#include <algorithm>

namespace minuend::soup {
namespace {

constexpr std::uint8_t whole_byte = 0xFF;
/// A byte that reaches more of a program's bytes than this is given a term of its own.
constexpr int max_shifted_uses = 3;

Summary::Term& term_from(std::vector<Summary::Term>& terms, std::uint8_t from) {
    const auto found = std::ranges::find(terms, from, &Summary::Term::from);
    return found != terms.end() ? *found : terms.emplace_back(Summary::Term{{}, from});
}

/// Runs a tape while tracking every cell as a sum of multiples of the starting bytes.
class Tracer {
public:
    Tracer(Dialect dialect, Tape& tape) : dialect_(dialect), start_(tape), tape_(tape) {
        for (unsigned cell = 0; cell < tape_bytes; ++cell) {
            factors_[cell][cell] = 1;
        }
    }

    Summary run(unsigned pc, unsigned max_steps) {
        summary_.pc = pc;
        for (; summary_.steps < max_steps && is_running(dialect_, pc); ++summary_.steps) {
            pc = trace_step(pc);
        }
        for (unsigned cell = 0; cell < tape_bytes; ++cell) {
            summary_.pinned_values[cell] = start_[cell] & summary_.pinned_bits[cell];
        }
        summary_.programs = {sum_for(0), sum_for(program_bytes)};
        return std::move(summary_);
    }

private:
    unsigned trace_step(unsigned pc) {
        for (unsigned operand = 0; operand < width_of(dialect_) - 1; ++operand) {
            pin(pc + operand, address_mask);
        }
        const Cells cells = decode(dialect_, tape_.data(), pc);
        const unsigned next = step(dialect_, tape_, pc);
        subtract(cells);
        pin_branch(pc, cells.result);
        return next;
    }

    void pin_branch(unsigned pc, unsigned result) {
        const unsigned cell = branch_cell(dialect_, tape_.data(), pc);
        const unsigned target = branch_target(dialect_, pc, tape_[cell]);
        // Moving data branches to the next instruction, so that the data's sign does not matter.
        if (target != pc + width_of(dialect_)) {
            pin(result, whole_byte);
            if (!takes_branch(tape_[result])) {
                return;
            }
        }
        if (dialect_ == Dialect::pointer_branch) {
            pin(pc + 2, address_mask);
        }
        if (!is_running(dialect_, target) && target != pc + width_of(dialect_) && !written_[cell]) {
            pin_source(cell, bits_that_halt(pc, tape_[cell]));
        } else {
            pin(cell, whole_byte);
        }
    }

    /// The fewest high bits of a branch byte that make it leave the tape. The rest are free to drift.
    std::uint8_t bits_that_halt(unsigned pc, std::uint8_t branch_byte) const {
        for (std::uint8_t free_bits = 0x7F; free_bits != 0; free_bits >>= 1) {
            const auto lowest = static_cast<int>(branch_target(dialect_, pc, branch_byte & ~free_bits));
            const auto highest = static_cast<int>(branch_target(dialect_, pc, branch_byte | free_bits));
            if (highest < 0 || (lowest >= 0 && !is_running(dialect_, lowest))) {
                return ~free_bits;
            }
        }
        return whole_byte;
    }

    const Tape& factors_of(unsigned cell) const {
        return fixed_bits_[cell] == whole_byte ? no_factors_ : factors_[cell];
    }

    void subtract(const Cells& cells) {
        const std::uint8_t fixed = cells.minuend == cells.subtrahend
                                       ? whole_byte
                                       : fixed_bits_[cells.minuend] & fixed_bits_[cells.subtrahend];
        if (fixed != whole_byte) {
            const Tape& minuend = factors_of(cells.minuend);
            const Tape& subtrahend = factors_of(cells.subtrahend);
            Tape difference;
            for (unsigned i = 0; i < tape_bytes; ++i) {
                difference[i] = minuend[i] - subtrahend[i];
            }
            factors_[cells.result] = difference;
        }
        fixed_bits_[cells.result] = fixed;
        written_[cells.result] = true;
    }

    /// Fixes a cell's low `bits`, which depend only on the same bits of the bytes that it is a sum of.
    void pin(unsigned cell, std::uint8_t bits) {
        if ((fixed_bits_[cell] & bits) == bits) {
            return;
        }
        fixed_bits_[cell] |= bits;
        const Tape& factors = factors_[cell];
        std::uint8_t loose = 0;
        for (unsigned source = 0; source < tape_bytes; ++source) {
            loose |= (factors[source] != 0 ? bits : 0) & ~summary_.pinned_bits[source];
        }
        for (unsigned source = 0; loose != 0 && source < tape_bytes; ++source) {
            if (factors[source] != 0) {
                pin_source(source, bits);
                fixed_bits_[source] |= written_[source] ? 0 : bits;
            }
        }
    }

    void pin_source(unsigned source, std::uint8_t bits) {
        if (summary_.pinned_bits[source] == 0) {
            summary_.ranks[source] = pins_;
            summary_.cell_of_rank[pins_++] = source;
        }
        summary_.pinned_bits[source] |= bits;
    }

    /// The program that ends up at `start`.
    Summary::Sum sum_for(unsigned start) const {
        Summary::Sum sum;
        Tape uses{};
        for (unsigned i = 0; i < program_bytes; ++i) {
            const Tape& factors = factors_of(start + i);
            for (unsigned source = 0; source < tape_bytes; ++source) {
                uses[source] += factors[source] != 0 ? 1 : 0;
            }
        }
        std::copy_n(&tape_[start], program_bytes, sum.constants.begin());
        for (unsigned source = 0; source < tape_bytes; ++source) {
            if (uses[source] == 0 || summary_.pinned_bits[source] == whole_byte) {
                continue;
            }
            for (unsigned i = 0; i < program_bytes; ++i) {
                if (const std::uint8_t factor = factors_of(start + i)[source]; factor != 0) {
                    Summary::Term& term = uses[source] > max_shifted_uses
                                              ? term_from(sum.spreads, source)
                                              : term_from(sum.shifts, (source - i) & address_mask);
                    term.factors[i] = factor;
                    sum.constants[i] -= factor * start_[source];
                }
            }
        }
        return sum;
    }

    Dialect dialect_;
    const Tape start_;
    Tape& tape_;
    std::array<Tape, tape_bytes> factors_{}; ///< not kept up for a cell whose bits are all fixed
    const Tape no_factors_{};
    std::array<bool, tape_bytes> written_{};
    Tape fixed_bits_{}; ///< of each cell's present value: those that the pins so far decide
    std::uint8_t pins_ = 0;
    Summary summary_;
};

} // namespace

Summary summarise_run(Dialect dialect, Tape& tape, unsigned pc, unsigned max_steps) {
    return Tracer(dialect, tape).run(pc, max_steps);
}

} // namespace minuend::soup
