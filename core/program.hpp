#pragma once

#include "core/source.hpp"
#include "core/symbols.hpp"
#include "core/types.hpp"

#include <string>
#include <vector>

namespace minuend {

struct SourceLine {
    Address address = 0; ///< of the first word that the line emits
    Location location;
};

/// What a machine boots, with whatever is known of its source.
struct Program {
    std::string name; ///< for messages
    Bytes image;      ///< on SUBLEQ machines, little-endian words from address 0
    SymbolTable symbols;
    std::vector<SourceLine> lines; ///< in address order
    std::vector<Address> breakpoints;
    std::string listing; ///< filled on request
};

} // namespace minuend
