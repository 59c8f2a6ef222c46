#pragma once

#include "core/program.hpp"

#include <string>

namespace minuend::sic1 {

/// Source that assembles to the program's image, in the game as well. What can be reached from address 0
/// is shown as instructions, and the rest as data.
std::string disassemble(const Program& program);

} // namespace minuend::sic1
