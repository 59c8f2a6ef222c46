#pragma once

#include <string_view>

namespace minuend::hdl {

/// Checks the ports in the header that Verilator wrote for a core. Throws an Error that lists each one
/// that is missing, unknown, of the wrong direction or of the wrong width.
void check_ports(std::string_view header, unsigned word_bits, std::string_view core_name);

} // namespace minuend::hdl
