#pragma once

#include "core/text/scanner.hpp"

#include <cstdint>
#include <span>

// Binary operators for the expression parsers of the SUBLEQ assembler, the puzzles and the debugger.
namespace minuend {

enum class Operator : std::uint8_t {
    // clang-format off
    equal, not_equal, less, less_or_equal, greater, greater_or_equal,
    logical_or, logical_and,
    add, subtract, multiply, divide, remainder,
    bit_or, bit_or_not, bit_xor, bit_and, shift_left, shift_right,
    // clang-format on
};

constexpr bool is_comparison(Operator op) {
    return op <= Operator::greater_or_equal;
}

/// As in C, but overflow wraps and a shift count is taken modulo 64. Throws an Error on division by zero.
std::int64_t apply_operator(Operator op, std::int64_t left, std::int64_t right);

/// A row of a language's operator table. A spelling must come before those that are its prefixes.
struct Infix {
    std::string_view spelling;
    Operator op;
    int precedence; ///< from 1; higher binds more tightly
};

/// Parses left-associative operators by precedence climbing. `operand()` parses one operand, and
/// `combine(op, spelling, left, right)` joins two; `spelling` points into the scanned text.
template <typename Operand, typename Combine>
auto parse_infix(Scanner& scanner, std::span<const Infix> table, const Operand& operand,
                 const Combine& combine, int min_precedence = 1) -> decltype(operand()) {
    auto left = operand();
    while (!scanner.at_end() && scanner.peek() != ',' && scanner.peek() != ')') {
        const std::string_view rest = scanner.rest();
        const auto infix =
            std::ranges::find_if(table, [&](const Infix& row) { return rest.starts_with(row.spelling); });
        if (infix == table.end() || infix->precedence < min_precedence) {
            break;
        }
        const std::string_view spelling = scanner.skip(infix->spelling.size());
        auto right = parse_infix(scanner, table, operand, combine, infix->precedence + 1);
        left = combine(infix->op, spelling, std::move(left), std::move(right));
    }
    return left;
}

} // namespace minuend
