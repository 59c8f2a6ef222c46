#pragma once

#include "machines/evochora/simulation.hpp"

namespace minuend::evochora {

/// Disassembles the instruction at `index` along `direction`. A cell that is not an opcode shows its value.
std::string instruction_at(const World& world, CellIndex index, VectorView direction);
/// Sixteen hexadecimal digits.
std::string to_text(const Genome& genome);

/// The trace line of a turn in the current tick.
std::string describe_turn(const Simulation& simulation, const Turn& turn);
/// The trace line of a transfer to or from the world.
std::string describe_transfer(const World& world, const Transfer& transfer);

} // namespace minuend::evochora
