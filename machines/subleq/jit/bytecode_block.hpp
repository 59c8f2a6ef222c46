#pragma once

#include "machines/subleq/jit/bytecode.hpp"
#include "machines/subleq/jit/lowering.hpp"

namespace minuend::subleq::jit::portable {

/// What is left for a block's exit to do.
struct BlockTail {
    Slot tested = zero_slot;
    Slot computed = zero_slot;
    Cell cost = 0; ///< still to be taken from the counter
};

/// Appends the bytecode for a block, up to its exit. The distances of its checks are left at 0, and those
/// of its look-ups count from the start of the table.
BlockTail encode_block(const Guest& guest, const LoweredBlock& block, std::vector<Instruction>& code);

} // namespace minuend::subleq::jit::portable
