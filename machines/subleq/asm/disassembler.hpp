#pragma once

#include "core/program.hpp"
#include "machines/subleq/asm/target.hpp"

namespace minuend::esi {

/// Source that assembles to the same image, named by the program's symbols where it has any.
std::string disassemble(const Program& program, const Target& target);

} // namespace minuend::esi
