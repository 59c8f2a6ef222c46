#pragma once

#include "core/source.hpp"
#include "core/symbols.hpp"
#include "core/types.hpp"

#include <string>
#include <vector>

namespace minuend {

struct SourceLine {
    Address address = 0; ///< of the first word that the line emits
    Location location;   ///< has no source where code of unknown origin starts
};

/// A bootable image, with any symbols and source lines.
struct Program {
    std::string name; ///< for messages
    Bytes image;      ///< on SUBLEQ machines, little-endian words from address 0
    SymbolTable symbols;
    std::vector<SourceLine> lines; ///< in address order
    std::vector<Address> breakpoints;
    std::string listing; ///< filled on request
    /// True for compiled code, where messages give the source line as well as the symbol.
    bool is_compiled = false;

    /// "main.c:12" for an address in compiled code whose line is known; otherwise empty.
    std::string describe_line(Address address) const;
};

} // namespace minuend
