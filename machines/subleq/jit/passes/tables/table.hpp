#pragma once

#include "machines/subleq/jit/ir/ir.hpp"

namespace minuend::subleq::jit {

/// Takes the place of a tree of branches on the bits of one or two words. With no multiply, shift or mask,
/// that is how guests do all of those, and it is what a host predicts worst.
struct TreeTable {
    /// Each goes on by `taken` if a word is in the range that the table was made for.
    std::vector<Block> checks;
    Block look_up;
    /// The side of the first branch that the table does not cover, if there is one.
    std::optional<bool> only_when_taken;
};

/// Tries the tree that starts with the branch at `pc`. `before` is a block that leads to it, which may
/// hint at what its sums start from. On success, adds to the region's table and to what it relies on.
std::optional<TreeTable> tabulate_tree(const Guest& guest, Cell pc, const Block& before, Region& region);

} // namespace minuend::subleq::jit
