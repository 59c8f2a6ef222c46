#pragma once

#include "machines/subleq/asm/module.hpp"

namespace minuend::esi {

/// Assembles one source file, with its includes, macros, repeats and conditionals, into `module`.
/// Errors are gathered in the module's diagnostics.
void assemble_source(Module& module, const Source& source, const std::vector<std::string>& include_folders);

/// Whether this is a directive that decides which statements are assembled.
bool is_expander_directive(std::string_view name);

} // namespace minuend::esi
