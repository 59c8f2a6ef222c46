#pragma once

#include "core/io/work_folder.hpp"
#include "machines/esi/compiler/assembly_side.hpp"
#include "machines/esi/compiler/request.hpp"
#include "machines/esi/compiler/toolchain.hpp"

namespace minuend::esi::compiler {

/// Writes what the RISC-V linker needs to know of this build, and returns the arguments that name it: a
/// script, the assembly's symbols, the program's arguments and its files. Zeroed data ends at `ram_end`.
Words write_link_files(const WorkFolder& work, const Request& request, const AssemblySide& assembly,
                       std::uint32_t ram_end);

} // namespace minuend::esi::compiler
