#pragma once

#include "machines/subleq/asm/lexer.hpp"
#include "machines/subleq/asm/statements.hpp"

namespace minuend::subleq_asm {

struct Parameter {
    std::string name;
    std::string default_value;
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
std::vector<Parameter> parse_parameters(Lexer& lexer);
/// Reads one argument, which ends at a comma, or at a blank that is not next to an operator. A string
/// loses its quotes.
std::string_view parse_argument(Lexer& lexer);
/// Reads a call's positional and keyword arguments, and returns a value for each parameter.
std::vector<std::string_view> parse_arguments(Lexer& lexer, const Macro& macro);

/// A copy of `body` with the arguments substituted.
Block substitute(Statements body, const Substitution& substitution);

} // namespace minuend::subleq_asm
