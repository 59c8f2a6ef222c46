#pragma once

#include "hdl/shim/core.hpp"
#include "machines/subleq/cpu/machine.hpp"

#include <functional>
#include <string>
#include <vector>

namespace minuend::hdl {

struct CoreRequest {
    std::vector<std::string> files; ///< a user's Verilog; none for the project's own core
    std::string top;                ///< needed only if the files have several top modules
    bool waves = false;
    /// Called with a one-line message before each slow compilation.
    std::function<void(const std::string&)> announce;
};

/// The core for this machine: a built-in one if its parameters match, or else one that is verilated,
/// compiled, cached and loaded. It is given those of core_parameters() that it declares. Throws Error.
CoreMaker find_core(const subleq::SubleqMachine& machine, const CoreRequest& request);

/// Checks the ports in the header that Verilator wrote for a core. Throws an Error that lists each one
/// that is missing, unknown, of the wrong direction or of the wrong width.
void check_ports(std::string_view header, unsigned word_bits, std::string_view core_name);

} // namespace minuend::hdl
