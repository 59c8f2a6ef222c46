#pragma once

#include "core/program.hpp"

namespace minuend::sic1 {

/// Assembles the sources as one text. Symbols keep their `@`. Throws a SourceError with all the errors.
Program assemble(const std::vector<Source>& sources, bool with_listing = false);
/// Each source line beside its address and bytes, and then the labels.
std::string make_listing(const std::vector<Source>& sources, const Program& program);

/// Source that assembles to the program's image, in the game as well. Bytes that are reachable from address 0
/// are shown as instructions, and the rest as data.
std::string disassemble(const Program& program);

} // namespace minuend::sic1
