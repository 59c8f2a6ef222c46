#pragma once

#include "core/machine.hpp"
#include "machines/xusto/registers.hpp"

#include <string>

namespace minuend::xusto {

class Stack;

/// "(3, 1)".
std::string describe_point(Point point);
/// A printable character in quotes, or else the number.
std::string describe_value(Value value);

/// ": a curly quote ..." if the cells from `first` on spell a character that passes for an instruction.
std::string describe_look_alike(const ProgramSpace& space, Point first);

/// What VERBOSE and DEBUG print before the first step.
std::string describe_start(const Registers& registers, const ProgramSpace& space);
/// The whole stack from the top down, as DEBUG prints it at a halt.
void describe_stack(const Stack& stack, const TraceSink& sink);

/// A trace line: the step's number, place and cell, and the vector and stack that it left.
std::string describe_step(std::uint64_t number, Point place, Value cell, const Registers& after,
                          const Stack& stack);
std::string describe_transfer(const Transfer& transfer);

} // namespace minuend::xusto
