#pragma once

#include "machines/subleq/asm/cursor.hpp"
#include "machines/subleq/asm/statements.hpp"

#include <optional>
#include <string>
#include <vector>

namespace minuend::esi {

struct Parameter {
    std::string name;
    std::string fallback;
    bool required = false;
    bool takes_rest = false; ///< `:vararg`
};

struct Macro {
    std::string name;
    std::vector<Parameter> parameters;
    Block body;
};

/// What each `\name` in a body stands for.
struct Substitution {
    std::span<const Parameter> parameters;
    std::span<const std::string_view> arguments;
    std::optional<std::uint64_t> serial; ///< `\@`
};

/// Reads the rest of a `.macro` line.
std::vector<Parameter> parse_parameters(Cursor& cursor);
/// Reads one argument, which ends at a comma, or at a blank that is not next to an operator. A string
/// loses its quotes.
std::string_view parse_argument(Cursor& cursor);
/// Reads a call's arguments, by place or by name, and returns one for each parameter.
std::vector<std::string_view> parse_arguments(Cursor& cursor, const Macro& macro);

/// A copy of `body` with the arguments put in.
Block substitute(Statements body, const Substitution& substitution);

} // namespace minuend::esi
