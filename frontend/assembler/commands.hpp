#pragma once

#include "frontend/cli/command.hpp"

namespace minuend {

// Both work for any machine whose description names a language.
Command make_asm_command();
Command make_disasm_command();

} // namespace minuend
