#include "machines/subleq/asm/expression.hpp"

namespace minuend::subleq_asm {

namespace {

/// As in llvm-mc, a true comparison is -1, `>>` shifts in zeros, and a shift by 64 or more gives 0.
std::uint64_t compute(Operator op, std::uint64_t left, std::uint64_t right) {
    if (op == Operator::shift_left || op == Operator::shift_right) {
        return right >= 64 ? 0 : (op == Operator::shift_left ? left << right : left >> right);
    }
    const std::uint64_t result =
        apply_operator(op, static_cast<std::int64_t>(left), static_cast<std::int64_t>(right));
    return is_comparison(op) ? -result : result;
}

} // namespace

std::optional<Expression> fold(Operator op, const Expression& left, const Expression& right) {
    const bool same_base = left.base == right.base && left.index == right.index;
    const bool bases_cancel = is_comparison(op) || op == Operator::subtract;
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

} // namespace minuend::subleq_asm
