#pragma once

#include "machines/subleq/jit/backend/bytecode/instruction.hpp"

namespace minuend::subleq::jit::bytecode {

/// The part of a block that its exit must still emit.
struct BlockTail {
    /// The instruction that charges the block's cost and makes its test. Its target and condition are not
    /// set.
    Instruction last;
    Slot computed = zero_slot; ///< the target of a computed jump, as an index in the code range
};

/// Appends the bytecode for a block, up to its exit. The distances of its checks are left at 0, and those of
/// its table loads count from the start of the table.
BlockTail encode_block(const TargetInfo& info, const Block& block, std::vector<Instruction>& code);

} // namespace minuend::subleq::jit::bytecode
