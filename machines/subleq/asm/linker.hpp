#pragma once

#include "core/program.hpp"
#include "machines/subleq/asm/module.hpp"

// The linker's steps, grouped by the file that defines them. A caller runs lay_out() and then link().
namespace minuend::subleq_asm {

// layout.cpp

/// Gives every section an address, in the order code, constants, data, zeros, and sets the module's `bounds`.
/// Throws if assembly had errors, or if the sections do not fit.
void lay_out(Module& module);
/// The sections' bytes at their addresses, without trailing zeros-only sections.
Bytes join_sections(const Module& module);

// globals.cpp

/// Fills the module's `globals`. Two global definitions of one name are an error.
void collect_globals(Module& module);
/// The symbols that the linker itself defines. Their values are final after lay_out().
std::map<std::string_view, Address> linker_symbols(const Module& module);
/// Gives a value to every symbol that an input uses but does not define, or throws an Error that names it.
void resolve_imports(Module& module);

// linker.cpp

/// Resolves symbols, applies fixups, and adds the boot area.
Program link(Module& module);
/// The value of an expression, or of a global or else local symbol, once imports are resolved.
Address final_value(Module& module, const Expression& expression);
std::optional<Address> final_value(Module& module, std::string_view symbol);

// debug_info.cpp and listing.cpp

/// Labels and global addresses. Code with no label is named as in `divide(.text.cold)` or `main.s(.text)`.
SymbolTable collect_symbols(const Module& module);
std::vector<SourceLine> collect_lines(const Module& module);
/// Each source line beside its address and the words that it emitted.
std::string make_listing(const Module& module);

} // namespace minuend::subleq_asm
