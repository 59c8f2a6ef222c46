#pragma once

#include "hdl/shim/core.hpp"

#include <string_view>
#include <vector>

namespace minuend::hdl {

/// subleq_core.v, verilated into the program with one file of hdl/parameters/.
struct BuiltinCore {
    std::string_view parameters; ///< that file's lines, joined by blanks
    CoreMaker make = nullptr;
};

/// Empty in a build with MINUEND_RTL off.
std::vector<BuiltinCore> builtin_cores();

} // namespace minuend::hdl
