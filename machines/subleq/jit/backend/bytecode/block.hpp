#pragma once

#include "machines/subleq/jit/backend/bytecode/instruction.hpp"

namespace minuend::subleq::jit::portable {

/// What is left for a block's exit to do.
struct BlockTail {
    /// The instruction that pays for the block and makes its test, but for where it jumps and when.
    Instruction last;
    Slot computed = zero_slot; ///< a word of the code reach
};

/// Appends the bytecode for a block, up to its exit. The distances of its checks are left at 0, and those
/// of its look-ups count from the start of the table.
BlockTail encode_block(const Guest& guest, const Block& block, std::vector<Instruction>& code);

} // namespace minuend::subleq::jit::portable
