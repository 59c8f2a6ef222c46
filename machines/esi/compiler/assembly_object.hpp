#pragma once

#include "core/types.hpp"

#include <string>
#include <vector>

// ESI assembly has no object format of its own, so `cc -c` keeps the source in a RISC-V object, which
// linkers and archivers then accept. It is assembled when the program is linked.

namespace minuend::esi::compiler {

struct AssemblySource {
    std::string name;
    std::string text;
    std::vector<std::string> include_folders;
};

/// The bytes for an object to hold: 0x7F and `minuend-assembly 1`, then the name, the text and each folder,
/// all ended by NUL, and then one more NUL.
std::string pack_assembly(const AssemblySource& source);

/// The sources that an object or an archive holds. Throws an Error that names `path` for a damaged one.
std::vector<AssemblySource> unpack_assembly(const Bytes& file, const std::string& path);

} // namespace minuend::esi::compiler
