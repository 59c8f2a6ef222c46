#pragma once

#include "core/symbols.hpp"
#include "machines/esi/compiler/executable.hpp"
#include "machines/esi/compiler/imports.hpp"

namespace minuend::esi::compiler {

/// Where the ESI code for a RISC-V instruction starts.
struct Origin {
    std::uint32_t address = 0;
    std::uint32_t pc = 0;
};

struct Translation {
    /// Memory from the executable's start: jumps to entry stubs where its code was, its data, then the new
    /// code.
    Bytes memory;
    std::vector<Symbol> labels;  ///< for the symbol file: functions at their new code, and variables
    std::vector<Symbol> exports; ///< for the platform's assembly: register words, and the end of `memory`
    std::vector<Origin> origins; ///< in address order
    std::uint32_t code_end = 0;
};

/// Translates a whole program into ESI code that ends below `limit`. The functions in `entered` can be
/// called from assembly, as can any whose address the program takes. Throws an Error that names the
/// function that cannot be translated or does not fit.
Translation translate(const Executable& program, const Imports& imports, const std::set<std::string>& entered,
                      std::uint32_t limit);

} // namespace minuend::esi::compiler
