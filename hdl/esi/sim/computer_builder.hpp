#pragma once

#include "hdl/esi/shim/computer.hpp"
#include "hdl/esi/sim/design.hpp"
#include "hdl/toolchain.hpp"

namespace minuend::soc {

struct BuildOptions {
    /// Each replaces the built-in file of the same name.
    std::vector<std::string> replacements;
    bool waves = false;
    hdl::Toolchain::Announce announce;
};

/// The caller owns the result.
using ComputerMaker = Computer* (*)();

/// Verilates the computer, compiles it unless it is in the cache, and loads it. Throws Error.
ComputerMaker build_computer(const Design& design, const BuildOptions& options);

} // namespace minuend::soc
