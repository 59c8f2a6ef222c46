#include "machines/subleq/asm/expression.hpp"

#include "machines/subleq/asm/cursor.hpp"

namespace minuend::esi {

namespace {

std::uint64_t divide_signed(Operator op, std::int64_t left, std::int64_t right) {
    if (right == 0) {
        throw Mistake("division by zero");
    }
    if (right == -1) { // the host would trap on the most negative number
        return op == Operator::divide ? -static_cast<std::uint64_t>(left) : 0;
    }
    return static_cast<std::uint64_t>(op == Operator::divide ? left / right : left % right);
}

/// As in llvm-mc, a true comparison is -1, a true `&&` or `||` is 1, and `>>` shifts in zeros.
std::uint64_t compute(Operator op, std::int64_t left, std::int64_t right) {
    const auto a = static_cast<std::uint64_t>(left);
    const auto b = static_cast<std::uint64_t>(right);
    const auto all_ones_if = [](bool truth) { return truth ? ~std::uint64_t{0} : 0; };
    switch (op) {
    case Operator::logical_or: return a != 0 || b != 0 ? 1 : 0;
    case Operator::logical_and: return a != 0 && b != 0 ? 1 : 0;
    case Operator::equal: return all_ones_if(left == right);
    case Operator::not_equal: return all_ones_if(left != right);
    case Operator::less: return all_ones_if(left < right);
    case Operator::less_or_equal: return all_ones_if(left <= right);
    case Operator::greater: return all_ones_if(left > right);
    case Operator::greater_or_equal: return all_ones_if(left >= right);
    case Operator::add: return a + b;
    case Operator::subtract: return a - b;
    case Operator::bit_or: return a | b;
    case Operator::bit_or_not: return a | ~b;
    case Operator::bit_xor: return a ^ b;
    case Operator::bit_and: return a & b;
    case Operator::multiply: return a * b;
    case Operator::divide:
    case Operator::remainder: return divide_signed(op, left, right);
    case Operator::shift_left: return b < 64 ? a << b : 0;
    case Operator::shift_right: return b < 64 ? a >> b : 0;
    }
    return 0;
}

} // namespace

std::optional<Expression> fold(Operator op, const Expression& left, const Expression& right) {
    const bool same_base = left.base == right.base && left.index == right.index;
    const bool bases_cancel = op >= Operator::equal && op <= Operator::subtract && op != Operator::add;
    if (same_base && (left.is_constant() || bases_cancel)) {
        return Expression().plus(compute(op, left.offset, right.offset));
    }
    if (op == Operator::add && (left.is_constant() || right.is_constant())) {
        return left.is_constant() ? right.plus(left.offset) : left.plus(right.offset);
    }
    if (op == Operator::subtract && right.is_constant()) {
        return left.plus(-static_cast<std::uint64_t>(right.offset));
    }
    return std::nullopt;
}

} // namespace minuend::esi
