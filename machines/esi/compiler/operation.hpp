#pragma once

#include "machines/esi/compiler/riscv.hpp"
#include "machines/esi/compiler/sum.hpp"

#include <optional>
#include <vector>

namespace minuend::esi::compiler {

inline constexpr std::uint32_t sign_bit = 0x80000000;

/// A comparison of an operation's `left` and `right`.
struct Condition {
    enum class Relation : std::uint8_t {
        below,       ///< unsigned left < right, where right is a nonzero constant
        less_small,  ///< signed left < right, where both are within 2^30 of 0 and right is a constant
        less_signed, ///< any operands
        less_unsigned,
    };
    Relation relation = Relation::below;
    bool is_negated = false;
};

/// The translator's IR instruction: `dest = scale * kind(left, right) + addend`.
struct Operation {
    enum class Kind : std::uint8_t {
        sum,         ///< only the addend
        shift_right, ///< by the constant `right`, from 1 to 31
        test,        ///< 1 if the condition holds, otherwise 0
        arithmetic,  ///< `opcode`, by a routine of the runtime
        load,        ///< `opcode`, from the address `left`
        store,       ///< `opcode`, of `right` at the address `left`
        branch,      ///< to the block's target, if the condition holds
        jump,        ///< to the address `left`, as the block's exit says
    };

    Kind kind = Kind::sum;
    Opcode opcode = Opcode::add; ///< for shift_right, srl or sra
    Register dest = reg::zero;
    Condition condition;
    /// For a shift or a division: `right` is known to be a valid count or divisor.
    bool is_right_valid = false;
    /// For a load or a store: the two low bits of the address.
    std::optional<std::uint8_t> byte_in_word;
    bool may_be_misaligned = false;
    std::uint32_t pc = 0;
    Sum left;
    Sum right;
    std::uint32_t scale = 1;
    Sum addend;

    bool has_effect() const { return kind >= Kind::load; }
    RegisterSet reads() const {
        RegisterSet sources = 0;
        for (const Sum* sum : {&left, &right, &addend}) {
            for (const Sum::Term& term : sum->terms()) {
                sources |= set_of(term.source);
            }
        }
        return sources;
    }
    RegisterSet writes() const { return dest == reg::zero ? 0 : set_of(dest); }
    /// Turns the result into `factor * result + offset`.
    void map_result(std::uint32_t factor, const Sum& offset) {
        scale *= factor;
        addend = addend * factor + offset;
    }
};

using Operations = std::vector<Operation>;

} // namespace minuend::esi::compiler
