#pragma once

#include "machines/subleq/cpu/machine.hpp"

#include <optional>
#include <string>
#include <vector>

namespace minuend::hdl {

struct Parameter {
    std::string name;
    std::string value; ///< a Verilog number

    std::uint64_t number() const;
};

/// Why no core at all can be simulated for this machine, if none can.
std::optional<std::string> core_objection(const Machine& machine);
/// The same for the project's own core, which lacks some of the CPU's features.
std::optional<std::string> rtl_objection(const Machine& machine);

/// The same machine, or an Error with core_objection().
subleq::SubleqMachine& machine_for_core(Machine& machine);

/// The parameters that make subleq_core.v this machine's CPU, in the module's order.
std::vector<Parameter> core_parameters(const subleq::SubleqMachine& machine);

/// Those, and the rest of the CPU's features, for a user's core.
std::vector<Parameter> all_parameters(const subleq::SubleqMachine& machine);

/// "NAME=VALUE NAME=VALUE ..."
std::string join_parameters(const std::vector<Parameter>& parameters);

} // namespace minuend::hdl
