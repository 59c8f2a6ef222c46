#pragma once

#include "machines/subleq/jit/passes/tables/walker.hpp"

namespace minuend::subleq::jit {

/// A word whose bits a tree of branches tests from the top down, by comparing it with constants.
struct Selector {
    unsigned slot = 0;   ///< among the walker's words
    Word32 low = 0;      ///< the lowest value that the tree handles
    unsigned bits = 0;   ///< it handles 2^bits values
    unsigned tested = 0; ///< how many of those bits it tests, from the top
};

struct TreeShape {
    std::vector<Selector> selectors;     ///< one or two
    std::vector<unsigned> tested_sums;   ///< other words that the tree adds to and branches on
    std::vector<unsigned> untested_sums; ///< and those that it only adds to
    /// Set if the first branch leads into the tree only when it is taken (true), or only when it is not.
    std::optional<bool> only_when_taken;
};

/// A cheap filter that rules out most branches: a search starts by subtracting a large constant.
bool may_start_tree(const TargetInfo& info, Word32 pc);

/// Guesses from a few walks whether a binary search starts at the branch at `pc`. A wrong guess costs only
/// time, since the table is then built by walking every case.
std::optional<TreeShape> probe_tree(TreeWalker& walker, Word32 pc);

} // namespace minuend::subleq::jit
