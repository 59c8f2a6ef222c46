#pragma once

#include "core/io/work_folder.hpp"
#include "machines/esi/compiler/assembly_module.hpp"
#include "machines/esi/compiler/request.hpp"
#include "machines/esi/compiler/toolchain.hpp"

namespace minuend::esi::compiler {

/// Writes the RISC-V linker's extra inputs, and returns the arguments that name them: a script, and tables of
/// the assembly's symbols, argv and the embedded files. Zeroed data ends at `ram_end`.
Args write_link_files(const WorkFolder& work, const Request& request, const AssemblyModule& assembly,
                      std::uint32_t ram_end);

} // namespace minuend::esi::compiler
