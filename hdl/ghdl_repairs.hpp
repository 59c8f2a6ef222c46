#pragma once

#include <string>

namespace minuend::hdl {

/// Mends the Verilog that GHDL 2.0 writes: a `case` lacks its default, a constant of over 32 bits is a
/// string, and an arithmetic shift is a logical one. `netlist` is the same design as raw VHDL, which has the
/// defaults. Both must be in lower case. Throws Error if a default cannot be recovered.
std::string repair_ghdl_verilog(const std::string& verilog, const std::string& netlist);

} // namespace minuend::hdl
