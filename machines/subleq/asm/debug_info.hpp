#pragma once

#include "core/program.hpp"
#include "machines/subleq/asm/module.hpp"

// What a linked module knows of its source.
namespace minuend::esi {

/// Labels and global places. A stretch that has none is named as in `divide(.text.cold)` or `main.s(.text)`.
SymbolTable collect_symbols(const Module& module);

std::vector<SourceLine> collect_lines(const Module& module);

} // namespace minuend::esi
