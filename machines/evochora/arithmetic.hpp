#pragma once

#include "machines/evochora/organism.hpp"

namespace minuend::evochora {

enum class Operation : std::uint8_t {
    add,
    subtract,
    multiply,
    divide,
    remainder,
    nand,
    bit_and,
    bit_or,
    bit_xor,
    shift_left,
    shift_right
};
enum class Relation : std::uint8_t { equal, greater, less, same_type };

constexpr bool commutes(Operation operation) {
    using enum Operation;
    return operation != subtract && operation != divide && operation != remainder &&
           operation != shift_left && operation != shift_right;
}

constexpr Failure check_operands(Operation operation, Cell left, std::int64_t right) {
    if (operation == Operation::divide || operation == Operation::remainder) {
        return right == 0 ? Failure::division_by_zero : Failure::none;
    }
    if (operation == Operation::shift_left || operation == Operation::shift_right) {
        return left.type() != Type::data ? Failure::wrong_type
               : right < 0               ? Failure::out_of_range
                                         : Failure::none;
    }
    return Failure::none;
}

/// The operands must have passed check_operands(). The caller wraps the result.
constexpr std::int64_t calculate(Operation operation, std::int64_t left, std::int64_t right,
                                 unsigned payload_bits) {
    switch (operation) {
    case Operation::add: return left + right;
    case Operation::subtract: return left - right;
    case Operation::multiply: return left * right;
    case Operation::divide: return left / right;
    case Operation::remainder: return left % right;
    case Operation::nand: return ~(left & right);
    case Operation::bit_and: return left & right;
    case Operation::bit_or: return left | right;
    case Operation::bit_xor: return left ^ right;
    case Operation::shift_left: return right < payload_bits ? left << right : 0;
    case Operation::shift_right:
        return right < payload_bits ? (left & static_cast<std::int64_t>(low_bits(payload_bits))) >> right : 0;
    }
    return 0;
}

/// False for scalars of different types.
constexpr bool relates(Relation relation, Cell left, Cell right) {
    if (left.type() != right.type()) {
        return false;
    }
    switch (relation) {
    case Relation::equal: return left.payload() == right.payload();
    case Relation::greater: return left.payload() > right.payload();
    case Relation::less: return left.payload() < right.payload();
    case Relation::same_type: return true;
    }
    return false;
}

} // namespace minuend::evochora
