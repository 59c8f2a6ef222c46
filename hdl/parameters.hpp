#pragma once

#include "machines/subleq/cpu/machine.hpp"

#include <optional>
#include <string>
#include <vector>

namespace minuend::hdl {

struct Parameter {
    std::string name;
    std::string value; ///< a Verilog number
};

/// Why neither the rtl engine nor cosim can run this machine, if they cannot.
std::optional<std::string> rtl_objection(const Machine& machine);

/// The same machine, or an Error with the objection.
subleq::SubleqMachine& machine_for_core(Machine& machine);

/// The parameters that make subleq_core.v this machine's CPU, in the module's order.
std::vector<Parameter> core_parameters(const subleq::SubleqMachine& machine);

/// "NAME=VALUE NAME=VALUE ..."
std::string join_parameters(const std::vector<Parameter>& parameters);

} // namespace minuend::hdl
