#pragma once

#include "core/text/operators.hpp"

#include <compare>
#include <optional>

namespace minuend::subleq_asm {

/// An offset from a base whose value is not known yet, or a constant if there is no base.
struct Expression {
    enum class Base : std::uint32_t { none, section, symbol, operation };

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

/// Constant folding: the result, unless it depends on the value of a base. Throws on division by zero.
std::optional<Expression> fold(Operator op, const Expression& left, const Expression& right);

} // namespace minuend::subleq_asm
