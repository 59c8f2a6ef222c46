#pragma once

#include "core/program.hpp"
#include "machines/evochora/language/image.hpp"

namespace minuend::evochora {

struct AssemblyOptions {
    unsigned payload_bits = Cell::max_payload_bits; ///< the distance to a label must fit in it
    std::vector<std::string> include_folders;
    bool listing = false;
};

/// Whether the path ends in .evo, .s or .asm.
bool is_source_path(const std::string& path);

/// Symbols and lines get the cell indices that they have in `torus` when the program's origin is cell 0.
/// Throws SourceError.
Program assemble(const std::vector<Source>& sources, const Torus& torus, const AssemblyOptions& options = {});
/// Source that assembles to the same image. In disassembler.cpp.
std::string disassemble(const Image& image);

} // namespace minuend::evochora
