#pragma once

#include "core/registry.hpp"
#include "machines/subleq/asm/target.hpp"

namespace minuend::esi {

/// A file to link: assembly source in any encoding, or an ELF executable or library.
struct LinkInput {
    std::string name;
    Bytes contents;
};

/// Assembles and links the request's files.
Program assemble(const AssemblyRequest& request, const Target& target);
/// The same for inputs that have been read already; the request's paths are not used.
Program assemble(const std::vector<LinkInput>& inputs, const AssemblyRequest& request, const Target& target);

/// True for assembly source, by its extension, and for an ELF file, by its first bytes.
bool needs_assembling(const std::string& path);

} // namespace minuend::esi
