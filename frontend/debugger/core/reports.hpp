#pragma once

#include "frontend/debugger/core/debugger.hpp"

namespace minuend::debug {

// What the commands print. Each is whole lines, unless it says otherwise.

/// "instruction 1,024, cycle 6,100", and how far back that is. No line end.
std::string moment_text(Debugger& debugger);
/// The moment, the current source line and the next instruction.
std::string position_report(Debugger& debugger);
std::string history_report(Debugger& debugger);
std::string traps_report(const Traps& traps);

/// No line end.
std::string value_text(const Inspector& inspector, const Expression& expression);
std::string registers_report(const Inspector& inspector);
std::string memory_report(const Inspector& inspector, Address from, std::uint64_t words);
std::string source_report(Debugger& debugger, const Location& middle);
std::string code_report(Debugger& debugger, Address from, std::size_t count);
/// The symbols whose names hold `part`.
std::string symbols_report(const Inspector& inspector, std::string_view part);
/// Every device, or the one with this name.
std::string devices_report(const Machine& machine, std::string_view name = {});
std::string organisms_report(const Inspector& inspector);

/// "hello.s:12". No line end.
std::string location_text(const Location& location);

} // namespace minuend::debug
