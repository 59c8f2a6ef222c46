#pragma once

#include "machines/subleq/jit/passes/tables/walker.hpp"

namespace minuend::subleq::jit {

/// A word whose bits a tree of branches tests from the top down, by comparing it with constants.
struct Selector {
    unsigned slot = 0;   ///< among the walker's words
    Cell low = 0;        ///< the tree tells apart values from here...
    unsigned bits = 0;   ///< ...over a span of 2^bits...
    unsigned tested = 0; ///< ...by this many of their top bits
};

struct TreeShape {
    std::vector<Selector> selectors;     ///< one or two
    std::vector<unsigned> tested_sums;   ///< other words that the tree adds to and branches on
    std::vector<unsigned> untested_sums; ///< and those that it only adds to
    /// Set if the first branch leads into the tree only when it is taken (true), or only when it is not.
    std::optional<bool> only_when_taken;
};

/// A glance that rules out most branches: a search starts by subtracting a sizeable constant.
bool may_start_tree(const Guest& guest, Cell pc);

/// Guesses from a few walks whether a binary search starts at the branch at `pc`. A wrong guess costs only
/// time, since the table is then built by walking every case.
std::optional<TreeShape> probe_tree(TreeWalker& walker, Cell pc);

} // namespace minuend::subleq::jit
