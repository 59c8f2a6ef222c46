#pragma once

#include "hdl/core_request.hpp"
#include "machines/subleq/cpu/machine.hpp"

#include <optional>

namespace minuend::hdl {

/// Which runs a bounded check covers.
struct Bounds {
    std::uint64_t clocks = 0;      ///< after the reset
    std::uint64_t wait_states = 0; ///< in a whole run
};

struct Counterexample {
    std::uint64_t clock = 0; ///< counted from the end of the reset
    std::string fault;       ///< "the core writes the wrong data"
    std::string wave;        ///< the run, as a VCD file, if the request asks for waves
};

/// Searches every run of a core with the project's ports for one that breaks bounded_properties.v, with Yosys
/// and ABC. Throws Error if a tool fails, or if the bounds leave no room for two instructions.
std::optional<Counterexample> find_counterexample(const subleq::SubleqMachine& machine,
                                                  const CoreRequest& request, const Bounds& bounds);

} // namespace minuend::hdl
