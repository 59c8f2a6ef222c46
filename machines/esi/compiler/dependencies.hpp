#pragma once

#include "machines/esi/compiler/toolchain.hpp"

namespace minuend::esi::compiler {

// Only gcc knows which headers a source includes, and no output may replace those.

/// The flags that have gcc list them in `path`; none if `flags` already ask for such a list.
Words dependency_flags(const Words& flags, const std::string& path);
/// Tells InputLog of the files in that list, if gcc has written it.
void note_dependencies(const std::string& path);

} // namespace minuend::esi::compiler
