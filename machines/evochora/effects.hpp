#pragma once

#include "machines/evochora/population.hpp"
#include "machines/evochora/rules.hpp"
#include "machines/evochora/world_bus.hpp"

namespace minuend::evochora {

/// The state that all organisms share.
struct SharedState {
    const Rules& rules;
    World& world;
    Population& population;
    WorldBus* bus = nullptr; ///< null if the engine accesses cells directly

    Cell read(CellIndex index, TransferKind kind) const {
        return bus != nullptr ? bus->read(index, kind) : world.at(index);
    }
    void write(CellIndex index, Cell cell, Owner owner) const {
        bus != nullptr ? bus->write(index, cell, owner) : world.put(index, cell, owner);
    }
};

// The larger instructions, kept out of line. Their operands have been fetched and their cost paid.

Failure write_cell(const SharedState& shared, Organism& organism, CellIndex index, Cell cell);
/// PEEK under `peek: takes`. `cell` has just been read, and is not empty. Returns the instruction's result.
Cell take_cell(const SharedState& shared, Organism& organism, CellIndex index, Cell cell);
Failure fork_child(const SharedState& shared, Organism& parent, ValueRef offset, ValueRef energy,
                   ValueRef direction);
Failure enter_call(const SharedState& shared, Organism& organism, CellIndex return_to);
/// The return stack must not be empty. Returns the return address.
CellIndex leave_call(const SharedState& shared, Organism& organism);

} // namespace minuend::evochora
