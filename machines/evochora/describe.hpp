#pragma once

#include "machines/evochora/simulation.hpp"

namespace minuend::evochora {

/// The instruction that starts at a site and runs along `direction`, or the cell there if it is none.
std::string instruction_at(const World& world, Site site, VectorView direction);
/// Sixteen hexadecimal digits.
std::string to_text(const Genome& genome);

/// Calls `execute`, if it is not null, and returns the lines that tell what happened.
std::string trace_step(const Simulation& simulation, const Organism& organism, Op op, TraceLevel level,
                       const std::function<void()>& execute);

/// As in a report's `organisms`.
Json organism_json(const Organism& organism, const Torus& torus);
void fill_report(const Simulation& simulation, Json& report);

} // namespace minuend::evochora
