#pragma once

#include <compare>
#include <cstdint>
#include <optional>

namespace minuend::esi {

enum class Operator : std::uint8_t {
    logical_or,
    logical_and,
    equal,
    not_equal,
    less,
    less_or_equal,
    greater,
    greater_or_equal,
    add,
    subtract,
    bit_or,
    bit_or_not,
    bit_xor,
    bit_and,
    multiply,
    divide,
    remainder,
    shift_left,
    shift_right,
};

/// A number, plus at most one thing whose value is not known yet.
struct Expression {
    enum class Base : std::uint8_t { none, section, symbol, operation };

    Base base = Base::none;
    std::uint32_t index = 0; ///< into the module's sections, symbols or operations
    std::int64_t offset = 0;

    static Expression constant(std::int64_t value) { return {Base::none, 0, value}; }
    bool is_constant() const { return base == Base::none; }
    /// Wraps around, as all of the assembler's arithmetic does.
    Expression plus(std::uint64_t amount) const {
        return {base, index, static_cast<std::int64_t>(static_cast<std::uint64_t>(offset) + amount)};
    }
    auto operator<=>(const Expression&) const = default; // NOLINT(modernize-use-nullptr): a false alarm
};

/// The result, if it can be had without knowing either base. Throws a Mistake on division by zero.
std::optional<Expression> fold(Operator op, const Expression& left, const Expression& right);

} // namespace minuend::esi
