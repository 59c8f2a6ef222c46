#include "machines/esi/compiler/lowering.hpp"

#include <bit>

namespace minuend::esi::compiler {

namespace {

using Kind = Operation::Kind;
using Relation = Condition::Relation;

constexpr std::uint32_t small_limit = 1 << 30;

struct Value {
    Sum sum;
    KnownBits bits;

    bool is_constant() const { return bits.is_constant(); }
    bool is_small() const { return bits.highest() < small_limit; }
};

Value value_of(Register source, KnownBits bits) {
    return {bits.is_constant() ? Sum(bits.ones) : Sum::of(source), bits};
}

Operation plain_sum(const Sum& sum) {
    return {.addend = sum};
}

Operation by_routine(Opcode opcode, const Value& left, const Value& right) {
    return {.kind = Kind::arithmetic, .opcode = opcode, .left = left.sum, .right = right.sum};
}

/// Bits `high` to `low` of `sum`, moved down to bit 0. A left shift is cheap and a right shift tests each bit
/// that it keeps, so the higher bits are shifted out first.
Operation bit_field(const Sum& sum, unsigned high, unsigned low) {
    const unsigned up = 31 - high;
    return {.kind = Kind::shift_right, .opcode = Opcode::srl, .left = sum * (1U << up), .right = up + low};
}

/// From the lowest set bit to the highest.
std::uint32_t span_of(std::uint32_t bits) {
    return (~0U >> std::countl_zero(bits)) & (~0U << std::countr_zero(bits));
}

Operation bits_in_place(const Sum& sum, std::uint32_t span) {
    Operation field = bit_field(sum, std::bit_width(span) - 1, std::countr_zero(span));
    field.scale = span & -span;
    return field;
}

/// `value & mask`. Extracts the kept bits, or subtracts the dropped ones, if either are contiguous.
Operation lower_mask(const Value& value, std::uint32_t mask) {
    const Sum unknown_part = value.sum - value.bits.ones;
    const std::uint32_t known_part = value.bits.ones & mask;
    const std::uint32_t kept = value.bits.unknown() & mask;
    const std::uint32_t dropped = value.bits.unknown() & ~mask;
    if (kept == 0 || dropped == 0) {
        return plain_sum((kept == 0 ? Sum() : unknown_part) + known_part);
    }
    const bool can_keep = (span_of(kept) & dropped) == 0;
    const bool can_drop = (span_of(dropped) & kept) == 0;
    Operation result;
    // A field of up to 16 bits is kept as such, since a later shift or comparison may absorb it.
    if (can_keep && (!can_drop || std::popcount(span_of(kept)) <= 16)) {
        result = bits_in_place(unknown_part, span_of(kept));
        result.map_result(1, known_part);
    } else if (can_drop) {
        result = bits_in_place(unknown_part, span_of(dropped));
        result.map_result(~0U, unknown_part + known_part);
    } else {
        result = by_routine(Opcode::bit_and, value, {mask});
    }
    return result;
}

Operation lower_bitwise(Opcode opcode, const Value& left, const Value& right) {
    if (left.is_constant()) {
        return lower_bitwise(opcode, right, left);
    }
    const bool are_disjoint = (left.bits.highest() & right.bits.highest()) == 0;
    if (!are_disjoint && !right.is_constant()) {
        return by_routine(opcode, left, right);
    }
    Operation common = are_disjoint ? plain_sum(0) : lower_mask(left, right.bits.ones);
    if (opcode != Opcode::bit_and) { // a | b = a + b - (a & b), and a ^ b takes it away twice
        common.map_result(opcode == Opcode::bit_or ? -1 : -2, left.sum + right.sum);
    }
    return common;
}

Operation lower_shift(Opcode opcode, const Value& value, const Value& count) {
    if (opcode == Opcode::sra && value.bits.highest() < sign_bit) {
        opcode = Opcode::srl;
    }
    if (count.bits.unknown() % 32 != 0) {
        Operation shift = by_routine(opcode, value, count);
        shift.is_right_valid = count.bits.highest() < 32;
        return shift;
    }
    const unsigned places = count.bits.ones % 32;
    if (opcode == Opcode::sll || places == 0) {
        return plain_sum(value.sum * (1U << places));
    }
    if (opcode == Opcode::srl) {
        return bit_field(value.sum, std::bit_width(value.bits.highest()) - 1, places);
    }
    return {.kind = Kind::shift_right, .opcode = opcode, .left = value.sum, .right = places};
}

Operation test_of(Relation relation, const Sum& left, const Sum& right) {
    return {.kind = Kind::test, .condition = {relation}, .left = left, .right = right};
}

Operation negated(Operation test) {
    test.condition.is_negated = !test.condition.is_negated;
    return test;
}

Operation lower_less(bool is_signed, const Value& left, const Value& right) {
    // Adding the sign bit turns the signed order into the unsigned one.
    const std::uint32_t bias = is_signed ? sign_bit : 0;
    const Operation never = test_of(Relation::below, 1, 1);
    if (right.is_constant()) {
        const std::uint32_t limit = right.bits.ones;
        if (limit == bias) {
            return never;
        }
        return left.is_small() && limit <= small_limit
                   ? test_of(Relation::less_small, left.sum, limit)
                   : test_of(Relation::below, left.sum + bias, limit + bias);
    }
    if (left.is_constant()) {
        const std::uint32_t next = left.bits.ones + 1;
        return next == bias ? never : negated(lower_less(is_signed, right, {next, KnownBits::exactly(next)}));
    }
    if (left.is_small() && right.is_small()) {
        return test_of(Relation::less_small, left.sum - right.sum, 0);
    }
    return test_of(is_signed ? Relation::less_signed : Relation::less_unsigned, left.sum, right.sum);
}

Operation lower_equal(const Value& left, const Value& right) {
    if (left.is_constant() && !right.is_constant()) {
        return lower_equal(right, left);
    }
    const bool is_zero_test = left.is_small() && right.bits == KnownBits::exactly(0);
    return test_of(is_zero_test ? Relation::less_small : Relation::below, left.sum - right.sum, 1);
}

Operation lower_branch(Opcode opcode, const Value& left, const Value& right) {
    Operation branch =
        opcode <= Opcode::bne ? lower_equal(left, right) : lower_less(opcode <= Opcode::bge, left, right);
    branch.kind = Kind::branch;
    const bool is_opposite = opcode == Opcode::bne || opcode == Opcode::bge || opcode == Opcode::bgeu;
    return is_opposite ? negated(branch) : branch;
}

Operation lower_product(const Value& left, const Value& right) {
    if (left.is_constant() || right.is_constant()) {
        return plain_sum(left.is_constant() ? right.sum * left.bits.ones : left.sum * right.bits.ones);
    }
    // The routine's time grows with the length of its second operand.
    return left.bits.highest() < right.bits.highest() ? by_routine(Opcode::mul, right, left)
                                                      : by_routine(Opcode::mul, left, right);
}

Operation lower_arithmetic(Opcode opcode, const Value& left, const Value& right) {
    switch (opcode) {
    case Opcode::add: return plain_sum(left.sum + right.sum);
    case Opcode::sub: return plain_sum(left.sum - right.sum);
    case Opcode::mul: return lower_product(left, right);
    case Opcode::slt:
    case Opcode::sltu: return lower_less(opcode == Opcode::slt, left, right);
    case Opcode::sll:
    case Opcode::srl:
    case Opcode::sra: return lower_shift(opcode, left, right);
    case Opcode::bit_and:
    case Opcode::bit_or:
    case Opcode::bit_xor: return lower_bitwise(opcode, left, right);
    default: break;
    }
    Operation operation = by_routine(opcode, left, right);
    operation.is_right_valid = right.bits.ones != 0;
    return operation;
}

Operation lower_access(const Instruction& instruction, const Value& base, const Value& stored,
                       bool is_aligned) {
    Operation access{.kind = instruction.is_load() ? Kind::load : Kind::store,
                     .opcode = instruction.opcode,
                     .left = base.sum + instruction.immediate,
                     .right = stored.sum};
    const KnownBits address = known_sum(base.bits, KnownBits::exactly(instruction.immediate));
    access.may_be_misaligned =
        (is_aligned ? address.ones : address.highest()) % instruction.access_size() != 0;
    if (address.unknown() % 4 == 0) {
        access.byte_in_word = address.ones % 4;
    }
    return access;
}

std::optional<Operation> lower(const Instruction& instruction, const KnownRegisters& known, bool is_aligned) {
    const Value first = value_of(instruction.rs1, known[instruction.rs1]);
    const Value second = value_of(instruction.rs2, known[instruction.rs2]);
    if (instruction.is_branch()) {
        return lower_branch(instruction.opcode, first, second);
    }
    if (instruction.is_load() || instruction.is_store()) {
        return lower_access(instruction, first, second, is_aligned);
    }
    if (instruction.opcode == Opcode::jalr) {
        return Operation{.kind = Kind::jump, .left = first.sum + instruction.immediate};
    }
    if (instruction.rd == reg::zero) {
        return std::nullopt;
    }
    if (const KnownBits result = known.result_of(instruction); result.is_constant()) {
        return plain_sum(result.ones);
    }
    return lower_arithmetic(instruction.opcode, first,
                            value_of(instruction.rs2, known.right_operand(instruction)));
}

} // namespace

Operations lower_block(const FlowGraph& graph, const Block& block, KnownRegisters known) {
    Operations operations;
    operations.reserve((block.end - block.start) / 4);
    for (std::uint32_t pc = block.start; pc < block.end; pc += 4) {
        const Instruction& instruction = graph.instruction_at(pc);
        if (std::optional<Operation> operation = lower(instruction, known, graph.program.is_aligned)) {
            operation->dest = instruction.rd;
            operation->pc = pc;
            operations.push_back(*operation);
        }
        known.step(instruction);
    }
    return operations;
}

} // namespace minuend::esi::compiler
