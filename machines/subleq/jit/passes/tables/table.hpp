#pragma once

#include "machines/subleq/jit/ir/ir.hpp"

namespace minuend::subleq::jit {

/// The replacement for a tree of branches on the bits of one or two words. SUBLEQ code multiplies, shifts and
/// masks with such trees, and the host mispredicts them heavily.
struct TreeTable {
    /// Each follows `taken` if a word is in the range that the table was made for.
    std::vector<Block> checks;
    Block table_block;
    /// See TreeShape::only_when_taken.
    std::optional<bool> only_when_taken;
};

/// Tries to tabulate the tree that starts with the branch at `pc`. `before` is a block that leads to it, and
/// suggests the start values of its sums. On success, adds to the region's table and dependencies.
std::optional<TreeTable> tabulate_tree(const TargetInfo& info, Word32 pc, const Block& before,
                                       Region& region);

} // namespace minuend::subleq::jit
