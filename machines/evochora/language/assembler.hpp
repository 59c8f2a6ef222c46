#pragma once

#include "core/program.hpp"
#include "devices/world/cell.hpp"
#include "devices/world/torus.hpp"

namespace minuend::evochora {

struct AssemblyOptions {
    unsigned payload_bits = Cell::max_payload_bits; ///< labels must be within its reach
    std::vector<std::string> include_folders;
    bool listing = false;
};

/// By the name: .evo, .s or .asm.
bool is_source_path(const std::string& path);

/// The addresses of the symbols and lines are the sites that they have in `torus` when the program's
/// origin is at 0. Throws SourceError.
Program assemble(const std::vector<Source>& sources, const Torus& torus, const AssemblyOptions& options = {});

} // namespace minuend::evochora
