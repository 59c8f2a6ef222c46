#include "core/text/operators.hpp"

namespace minuend {

std::int64_t apply_operator(Operator op, std::int64_t left, std::int64_t right) {
    if (right == 0 && (op == Operator::divide || op == Operator::remainder)) {
        throw Error("division by zero");
    }
    const auto a = static_cast<std::uint64_t>(left);
    const auto b = static_cast<std::uint64_t>(right);
    switch (op) {
    case Operator::equal: return left == right ? 1 : 0;
    case Operator::not_equal: return left != right ? 1 : 0;
    case Operator::less: return left < right ? 1 : 0;
    case Operator::less_or_equal: return left <= right ? 1 : 0;
    case Operator::greater: return left > right ? 1 : 0;
    case Operator::greater_or_equal: return left >= right ? 1 : 0;
    case Operator::logical_or: return left != 0 || right != 0 ? 1 : 0;
    case Operator::logical_and: return left != 0 && right != 0 ? 1 : 0;
    case Operator::add: return static_cast<std::int64_t>(a + b);
    case Operator::subtract: return static_cast<std::int64_t>(a - b);
    case Operator::multiply: return static_cast<std::int64_t>(a * b);
    // The host traps when it divides the most negative number by -1.
    case Operator::divide: return right == -1 ? static_cast<std::int64_t>(-a) : left / right;
    case Operator::remainder: return right == -1 ? 0 : left % right;
    case Operator::bit_or: return left | right;
    case Operator::bit_or_not: return left | ~right;
    case Operator::bit_xor: return left ^ right;
    case Operator::bit_and: return left & right;
    case Operator::shift_left: return static_cast<std::int64_t>(a << b % 64);
    case Operator::shift_right: return left >> b % 64;
    }
    return 0;
}

} // namespace minuend
