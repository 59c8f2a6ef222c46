#pragma once

// Temporary: machines/program/warnings.cpp still uses this path and name.
#include "machines/subleq/asm/assembler.hpp"

namespace minuend::esi {
inline constexpr auto warn_of_doubtful_lines = subleq_asm::lint_source;
} // namespace minuend::esi
