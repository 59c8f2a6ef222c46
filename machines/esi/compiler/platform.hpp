#pragma once

#include "machines/esi/compiler/toolchain.hpp"

// The platform is firmware/esi/c/: the system calls that picolibc needs, and <esi.h>. gcc cannot read
// built-in files, so it is given copies in the user's cache.

namespace minuend::esi::compiler {

/// The folder that holds <esi.h>.
std::string platform_headers();

/// The platform's C, compiled on first use.
std::string platform_object(const Toolchain& toolchain);

} // namespace minuend::esi::compiler
