#pragma once

#include "machines/subleq/jit/tree_probe.hpp"

namespace minuend::subleq::jit {

/// The part of a tree that one digit of each selector decides. A row of outcomes follows from each state
/// that the stage before can leave the guest in, with a column for each value of the digits.
struct Stage {
    struct Digit {
        unsigned shift = 0;
        unsigned bits = 0;
    };
    struct Outcome {
        TreeWalker::Walk walk{0};
        std::array<Cell, 2> offsets{}; ///< of each selector word, from its bits that are still to come
        bool keeps_selectors = false;  ///< the selector words have only been added to
        unsigned next_row = 0;
    };

    std::vector<Digit> digits; ///< by selector; the first is the high part of a column's number
    std::vector<Outcome> outcomes;
    unsigned columns = 0;
};

/// Walks every case of a tree whose words start within `ranges`. Empty if that does not come out as a few
/// short tables that decide most of its branches.
std::vector<Stage> walk_stages(TreeWalker& walker, const Guest& guest, Cell pc, const TreeShape& shape,
                               const TreeWalker::Ranges& ranges);

} // namespace minuend::subleq::jit
