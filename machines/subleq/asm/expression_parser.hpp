#pragma once

#include "machines/subleq/asm/cursor.hpp"
#include "machines/subleq/asm/unit.hpp"

namespace minuend::esi {

/// Reads an expression with llvm-mc's operators and precedence. `=VALUE` is the address of a word that
/// holds VALUE.
Expression parse_expression(Cursor& cursor, Unit& unit);
/// Reads an expression whose value is needed now, as a repeat count or a size is.
std::int64_t parse_constant(Cursor& cursor, Unit& unit);
/// The same, and it must not be negative.
std::uint64_t parse_count(Cursor& cursor, Unit& unit);

} // namespace minuend::esi
