#pragma once

#include "core/program.hpp"
#include "machines/esi/compiler/translator.hpp"

namespace minuend::esi::compiler {

/// False in a build without libdw, where translated code has no lines.
bool can_read_lines();

/// The source lines of translated code, from the executable's DWARF. Compilation units whose source file is
/// missing are skipped, which leaves out the C library.
std::vector<SourceLine> translated_lines(Bytes& executable, const std::vector<Origin>& origins);

} // namespace minuend::esi::compiler
