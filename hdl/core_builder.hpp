#pragma once

#include "hdl/core_request.hpp"
#include "hdl/parameters.hpp"
#include "hdl/ports.hpp"
#include "hdl/shim/core.hpp"
#include "machines/subleq/cpu/machine.hpp"

namespace minuend::hdl {

/// The core for this machine: a built-in one if its parameters match, or else one that is verilated,
/// compiled, cached and loaded. A core with the project's ports is given those of all_parameters() that it
/// declares. Throws Error.
CoreMaker find_core(const subleq::SubleqMachine& machine, const CoreRequest& request);

/// The request, with the project's own core if it names none. Throws Error if that cannot be this machine's.
CoreRequest with_default_core(const subleq::SubleqMachine& machine, CoreRequest request);

struct CoreInterface {
    std::string top;
    std::vector<DeclaredPort> ports;
    std::vector<Parameter> parameters; ///< those of all_parameters() that it declares
};

/// Of a core with the project's ports, which are checked. Nothing is compiled. Throws Error.
CoreInterface find_interface(const subleq::SubleqMachine& machine, const CoreRequest& request);

} // namespace minuend::hdl
