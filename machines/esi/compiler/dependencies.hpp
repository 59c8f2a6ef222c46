#pragma once

#include "machines/esi/compiler/toolchain.hpp"

namespace minuend::esi::compiler {

// The headers that a source includes are logged as inputs, so that no output overwrites one. gcc lists them
// as a make rule.

/// `flags` without -M, -MMD, -MF FILE and the others that ask for such a list.
Args without_dependency_flags(const Args& flags);
/// The flags that make gcc write the list to `path`; none if `flags` already ask for one.
Args dependency_flags(const Args& flags, const std::string& path);
/// Adds the files in that list to the InputLog, if gcc has written it.
void note_dependencies(const std::string& path);

} // namespace minuend::esi::compiler
