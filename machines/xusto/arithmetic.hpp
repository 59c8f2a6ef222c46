#pragma once

#include <cstdint>
#include <string_view>

namespace minuend::xusto {

/// An item of the stack, or the content of a cell.
using Value = std::int64_t;

/// The instructions that pop two values and push a pure function of them.
inline constexpr std::string_view binary_operators = "+-*/%&|rLRG=";

constexpr bool is_one_of(Value instruction, std::string_view characters) {
    return instruction > 0 && instruction < 0x80 &&
           characters.find(static_cast<char>(instruction)) != std::string_view::npos;
}

/// The value that a hexadecimal digit pushes, or -1 for any other instruction.
constexpr Value digit_value(Value instruction) {
    if (instruction >= '0' && instruction <= '9') {
        return instruction - '0';
    }
    return instruction >= 'a' && instruction <= 'f' ? instruction - 'a' + 10 : -1;
}

constexpr bool divides_by_zero(Value instruction, Value right) {
    return right == 0 && (instruction == '/' || instruction == '%');
}

/// `right` is the top of the stack, and must not be a zero divisor. Results wrap.
constexpr Value apply_binary(Value instruction, Value left, Value right) {
    const auto left_bits = static_cast<std::uint64_t>(left);
    const auto right_bits = static_cast<std::uint64_t>(right);
    switch (instruction) {
    case '+': return static_cast<Value>(left_bits + right_bits);
    case '-': return static_cast<Value>(left_bits - right_bits);
    case '*': return static_cast<Value>(left_bits * right_bits);
    case '/': return right == -1 ? static_cast<Value>(-left_bits) : left / right;
    case '%': return right == -1 ? 0 : left % right;
    case '&': return left & right;
    case '|': return left | right;
    case 'r': return left ^ right;
    case 'L': return static_cast<Value>(left_bits << (right_bits % 64));
    case 'R': return left >> (right_bits % 64);
    case 'G': return left > right ? 1 : 0;
    default: return left == right ? 1 : 0;
    }
}

} // namespace minuend::xusto
