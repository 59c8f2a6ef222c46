#pragma once

#include "machines/subleq/asm/cursor.hpp"

#include <string>
#include <vector>

namespace minuend::esi {

struct Unit;

/// Reads a statement's operands and carries it out.
using Directive = void (*)(Cursor&, Unit&);

/// The directives that make data, sections and symbols, and the `subleq` mnemonic. Null for other names.
Directive find_directive(std::string_view name);
std::vector<std::string> directive_names();

/// Carries out `NAME = VALUE`, with the cursor at VALUE.
void assign_symbol(std::string_view name, Cursor& cursor, Unit& unit);

/// Directives are written in either case.
bool same_directive(std::string_view written, std::string_view name);

} // namespace minuend::esi
