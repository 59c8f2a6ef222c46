#pragma once

#include "machines/subleq/jit/ir/ir.hpp"

#include <functional>

namespace minuend::subleq::jit {

/// Limits on the extent of a block.
struct BlockEnd {
    unsigned instructions = 120;
    std::optional<Word32> before;
    std::function<bool(Word32)> at_jump_to;
};

/// Evaluates instructions from `pc` symbolically, through jumps whose outcome is known, up to a conditional
/// branch or a call. Adds the words whose values it assumes to `dependencies`. The block has no instructions
/// if the first one needs the CPU.
Block build_block(const TargetInfo& info, Word32 pc, const BlockEnd& end, std::vector<Word32>& dependencies);

} // namespace minuend::subleq::jit
