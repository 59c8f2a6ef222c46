#pragma once

#include "frontend/debugger/core/debugger.hpp"

namespace minuend::debug {

// The text that commands print. A `_report` is whole lines; a `_text` has no line end.

/// As in "instruction 1,024, cycle 6,100 (5 before the present)".
std::string time_text(Debugger& debugger);
/// The moment, the current source line and the next instruction.
std::string position_report(Debugger& debugger);
std::string history_report(Debugger& debugger);
std::string breakpoints_report(const BreakpointSet& breakpoints);

std::string value_text(const Inspector& inspector, const Expression& expression);
std::string registers_report(const Inspector& inspector);
std::string memory_report(const Inspector& inspector, Address from, std::uint64_t words);
std::vector<std::uint32_t> lines_with_breakpoints(Debugger& debugger, const Source& source);
std::string source_report(Debugger& debugger, const Location& middle);
std::string code_report(Debugger& debugger, Address from, std::size_t count);
/// The symbols whose names contain `part`.
std::string symbols_report(const Inspector& inspector, std::string_view part);
/// Every device, or the one with this name.
std::string devices_report(const Machine& machine, std::string_view name = {});

std::string_view without_indent(std::string_view line);
/// As in "hello.s:12".
std::string location_text(const Location& location);

} // namespace minuend::debug
