#include "machines/soup/path_summary.hpp"

#include <algorithm>

namespace minuend::soup {
namespace {

constexpr std::uint8_t whole_byte = 0xFF;
/// A starting byte that feeds more result bytes than this gets a broadcast term.
constexpr int max_shifted_uses = 3;

PathSummary::Term& term_from(std::vector<PathSummary::Term>& terms, std::uint8_t from) {
    const auto found = std::ranges::find(terms, from, &PathSummary::Term::from);
    return found != terms.end() ? *found : terms.emplace_back(PathSummary::Term{{}, from});
}

/// Executes a tape symbolically, tracking each cell as a linear function of the starting bytes.
class Tracer {
public:
    Tracer(Dialect dialect, Tape& tape) : dialect_(dialect), start_(tape), tape_(tape) {
        for (unsigned cell = 0; cell < tape_bytes; ++cell) {
            factors_[cell][cell] = 1;
        }
    }

    PathSummary run(unsigned pc, unsigned max_steps) {
        summary_.pc = pc;
        for (; summary_.steps < max_steps && is_running(dialect_, pc); ++summary_.steps) {
            pc = trace_step(pc);
        }
        for (unsigned cell = 0; cell < tape_bytes; ++cell) {
            summary_.guard_values[cell] = start_[cell] & summary_.guard_masks[cell];
        }
        summary_.programs = {sum_for(0), sum_for(program_bytes)};
        return std::move(summary_);
    }

private:
    unsigned trace_step(unsigned pc) {
        for (unsigned operand = 0; operand < width_of(dialect_) - 1; ++operand) {
            guard(pc + operand, address_mask);
        }
        const Operands operands = decode(dialect_, tape_.data(), pc);
        const unsigned next = step(dialect_, tape_, pc);
        subtract(operands);
        guard_branch(pc, operands.result);
        return next;
    }

    void guard_branch(unsigned pc, unsigned result) {
        const unsigned cell = branch_cell(dialect_, tape_.data(), pc);
        const unsigned target = branch_target(dialect_, pc, tape_[cell]);
        // A branch to the next instruction, as in a move, needs no guard on the result.
        if (target != pc + width_of(dialect_)) {
            guard(result, whole_byte);
            if (!takes_branch(tape_[result])) {
                return;
            }
        }
        if (dialect_ == Dialect::pointer_branch) {
            guard(pc + 2, address_mask);
        }
        if (!is_running(dialect_, target) && target != pc + width_of(dialect_) && !written_[cell]) {
            guard_source(cell, bits_that_halt(pc, tape_[cell]));
        } else {
            guard(cell, whole_byte);
        }
    }

    /// The fewest high bits of a branch byte that ensure a target off the tape. The others need no guard.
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

    void subtract(const Operands& operands) {
        const std::uint8_t fixed = operands.minuend == operands.subtrahend
                                       ? whole_byte
                                       : fixed_bits_[operands.minuend] & fixed_bits_[operands.subtrahend];
        if (fixed != whole_byte) {
            const Tape& minuend = factors_of(operands.minuend);
            const Tape& subtrahend = factors_of(operands.subtrahend);
            Tape difference;
            for (unsigned i = 0; i < tape_bytes; ++i) {
                difference[i] = minuend[i] - subtrahend[i];
            }
            factors_[operands.result] = difference;
        }
        fixed_bits_[operands.result] = fixed;
        written_[operands.result] = true;
    }

    /// Guards a cell's low `bits`, which depend only on the same bits of its starting bytes.
    void guard(unsigned cell, std::uint8_t bits) {
        if ((fixed_bits_[cell] & bits) == bits) {
            return;
        }
        fixed_bits_[cell] |= bits;
        const Tape& factors = factors_[cell];
        std::uint8_t loose = 0;
        for (unsigned source = 0; source < tape_bytes; ++source) {
            loose |= (factors[source] != 0 ? bits : 0) & ~summary_.guard_masks[source];
        }
        for (unsigned source = 0; loose != 0 && source < tape_bytes; ++source) {
            if (factors[source] != 0) {
                guard_source(source, bits);
                fixed_bits_[source] |= written_[source] ? 0 : bits;
            }
        }
    }

    void guard_source(unsigned source, std::uint8_t bits) {
        if (summary_.guard_masks[source] == 0) {
            summary_.ranks[source] = guard_count_;
            summary_.cell_of_rank[guard_count_++] = source;
        }
        summary_.guard_masks[source] |= bits;
    }

    /// The linear function for the program at offset `start`.
    PathSummary::Sum sum_for(unsigned start) const {
        PathSummary::Sum sum;
        Tape uses{};
        for (unsigned i = 0; i < program_bytes; ++i) {
            const Tape& factors = factors_of(start + i);
            for (unsigned source = 0; source < tape_bytes; ++source) {
                uses[source] += factors[source] != 0 ? 1 : 0;
            }
        }
        std::copy_n(&tape_[start], program_bytes, sum.constants.begin());
        for (unsigned source = 0; source < tape_bytes; ++source) {
            if (uses[source] == 0 || summary_.guard_masks[source] == whole_byte) {
                continue;
            }
            for (unsigned i = 0; i < program_bytes; ++i) {
                if (const std::uint8_t factor = factors_of(start + i)[source]; factor != 0) {
                    PathSummary::Term& term = uses[source] > max_shifted_uses
                                                  ? term_from(sum.broadcasts, source)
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
    std::array<Tape, tape_bytes> factors_{}; ///< stale for a cell whose bits are all fixed
    const Tape no_factors_{};
    std::array<bool, tape_bytes> written_{};
    Tape fixed_bits_{}; ///< the bits of each cell's current value that the guards determine
    std::uint8_t guard_count_ = 0;
    PathSummary summary_;
};

} // namespace

PathSummary summarise_run(Dialect dialect, Tape& tape, unsigned pc, unsigned max_steps) {
    return Tracer(dialect, tape).run(pc, max_steps);
}

} // namespace minuend::soup
