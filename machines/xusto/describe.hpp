#pragma once

#include "machines/xusto/cpu.hpp"

namespace minuend::xusto {

/// "(3, 1)", for a Point or an Offset.
std::string describe_point(auto point) {
    return "(" + std::to_string(point.x) + ", " + std::to_string(point.y) + ")";
}
/// The cell's character if it is printable, or else a dot.
constexpr char glyph_of(Value cell) {
    return cell >= ' ' && cell <= '~' ? static_cast<char>(cell) : '.';
}
/// A printable character in quotes, or else the number.
std::string describe_value(Value value);
/// The first `width` cells of row `y`, between bars.
std::string describe_row(const ProgramSpace& space, unsigned y, unsigned width);

/// ": a curly quote ..." if the cells from `first` on encode a character that looks like an instruction.
std::string describe_look_alike(const ProgramSpace& space, Point first);

/// What VERBOSE and DEBUG print before the first step.
std::string describe_start(const Registers& registers, const ProgramSpace& space);
/// The whole stack from the top down, as DEBUG prints it at a halt.
void describe_stack(const Stack& stack, const TraceSink& sink);

/// Calls Cpu::step(). If the step completes, appends its trace line to `text`: its number, position and
/// cell, and the vector and stack after it.
Cpu::Step trace_step(Cpu& cpu, std::vector<Transfer>* transfers, std::string& text);
std::string describe_transfer(const Transfer& transfer);

} // namespace minuend::xusto
