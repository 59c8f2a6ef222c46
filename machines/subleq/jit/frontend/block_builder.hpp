#pragma once

#include "machines/subleq/jit/ir/ir.hpp"

#include <functional>

namespace minuend::subleq::jit {

/// Where a block must end, if it has not by then.
struct BlockEnd {
    unsigned instructions = 120;
    std::optional<Cell> before;
    std::function<bool(Cell)> at_jump_to;
};

/// Evaluates instructions from `pc` symbolically, through any jump whose outcome is known, up to a real
/// branch or a call. Adds the words that the result assumes to `relied`. The block has no instructions if
/// the first one needs the whole CPU.
Block build_block(const Guest& guest, Cell pc, const BlockEnd& end, std::vector<Cell>& relied);

} // namespace minuend::subleq::jit
