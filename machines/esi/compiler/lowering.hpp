#pragma once

#include "machines/esi/compiler/known_bits.hpp"
#include "machines/esi/compiler/operation.hpp"

namespace minuend::esi::compiler {

/// A block's instructions as operations, given what is known at its start. No operation reads a register
/// whose value is a known constant.
Operations lower_block(const FlowGraph& graph, const Block& block, KnownRegisters known);

} // namespace minuend::esi::compiler
