#pragma once

#include "machines/evochora/population.hpp"
#include "machines/evochora/rules.hpp"

namespace minuend::evochora {

/// All that an instruction can reach beyond its own organism.
struct Habitat {
    const Rules& rules;
    World& world;
    Population& population;
};

// What the larger instructions do, once their operands have been fetched and their cost paid.

Failure write_cell(const Habitat& habitat, Organism& organism, Site site, Cell cell);
/// PEEK where it takes. The cell must not be empty. Returns what goes into the register.
Cell take_cell(const Habitat& habitat, Organism& organism, Site site);
Failure fork_child(const Habitat& habitat, Organism& parent, Slot offset, Slot energy, Slot direction);
Failure enter_call(const Habitat& habitat, Organism& organism, Site return_to);
/// There must be a call to leave. Returns where to go on.
Site leave_call(const Habitat& habitat, Organism& organism);

} // namespace minuend::evochora
