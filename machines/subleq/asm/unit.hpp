#pragma once

#include "machines/subleq/asm/emitter.hpp"
#include "machines/subleq/asm/lexer.hpp"
#include "machines/subleq/asm/scope.hpp"

namespace minuend::subleq_asm {

/// A translation unit: the state of assembling one source file and the files that it includes.
struct Unit {
    Module& module;
    const std::vector<std::string>& include_folders;
    Scope scope{module};
    Emitter emitter{module};
    std::uint32_t input = 0; ///< the file that holds the current statement
};

// expander.cpp

/// Assembles one translation unit into `module`. Errors are gathered in the module's diagnostics.
void assemble_source(Module& module, const Source& source, const std::vector<std::string>& include_folders);
/// True for the directives of macros, repeats, includes and conditionals.
bool is_expander_directive(std::string_view name);

// expression_parser.cpp

/// Parses an expression with llvm-mc's operators and precedence. `=VALUE` is the address of a word that
/// holds VALUE.
Expression parse_expression(Lexer& lexer, Unit& unit);
/// Parses an expression whose value must be known now, such as a condition.
std::int64_t parse_constant(Lexer& lexer, Unit& unit);
/// The same, for a value that must not be negative.
std::uint64_t parse_count(Lexer& lexer, Unit& unit);

// directives.cpp

/// Parses a statement's operands and carries it out.
using Directive = void (*)(Lexer&, Unit&);

/// The directives for data, sections and symbols, and the `subleq` mnemonic. Null for other names.
Directive find_directive(std::string_view name);
std::vector<std::string> directive_names();
/// Carries out `NAME = VALUE`, where VALUE comes next.
void assign_symbol(std::string_view name, Lexer& lexer, Unit& unit);
/// Parses the operand of `.include` or `.incbin`, and returns the path at which that file is found.
std::string parse_include_path(Lexer& lexer, const Unit& unit);

} // namespace minuend::subleq_asm
