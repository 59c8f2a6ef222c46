#pragma once

#include "machines/subleq/cpu/machine.hpp"

#include <string>

namespace minuend::subleq {

// The text of traces and faults. None of these ends in a line end.

/// "0x1018 (main+0x18)", or just the number if no symbol lies below it.
std::string describe_place(const SubleqMachine& machine, Address address);
/// The operand words at `pc`, by name where they have one: "R21, [SP], loop". Empty outside memory.
std::string describe_operands(const SubleqMachine& machine, Address pc);
/// An instruction that has retired, with its number, its place and what it did.
std::string describe_retired(const SubleqMachine& machine, std::uint64_t number,
                             const Cpu::Instruction& done);
/// The same for the last one.
std::string describe_retired(const SubleqMachine& machine);
std::string describe_transfer(const SubleqMachine& machine, std::uint64_t clock, const Cpu::Tick& tick);

} // namespace minuend::subleq
