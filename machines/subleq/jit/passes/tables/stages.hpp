#pragma once

#include "machines/subleq/jit/passes/tables/probe.hpp"

namespace minuend::subleq::jit {

/// The part of a tree that one digit of each selector decides. A row of outcomes follows from each state
/// that the stage before can leave the guest in, with a column for each value of the digits.
struct Stage {
    struct Digit {
        unsigned shift = 0;
        unsigned bits = 0;
    };
    struct Outcome {
        Cell pc = 0;
        Cell cost = 0;
        Cell positives = 0;
        unsigned instructions = 0;
        unsigned branches = 0;
        std::array<Cell, TreeWalker::max_words> constants{}; ///< of each word's form...
        unsigned factors = 0;                                ///< ...and where the stage keeps the rest of it
        std::array<Cell, 2> offsets{}; ///< of each selector word, from its bits that are still to come
        bool keeps_selectors = false;  ///< the selector words have only been added to
        unsigned next_row = 0;
    };

    std::vector<Digit> digits; ///< by selector; the first is the high part of a column's number
    std::vector<Outcome> outcomes;
    /// The words' forms, with no constants. Most outcomes share theirs.
    std::vector<std::array<TreeWalker::Form, TreeWalker::max_words>> factors;
    unsigned columns = 0;
};

/// What a table assumes of the words when the tree starts.
struct TreeStart {
    TreeWalker::Ranges ranges;
    /// A word that may also have its top bit flipped. That bit then chooses the first stage's row.
    std::optional<unsigned> either_sign;
};

/// Walks every case of a tree. Empty if that does not come out as a few short tables that decide most of
/// its branches.
std::vector<Stage> walk_stages(TreeWalker& walker, const Guest& guest, Cell pc, const TreeShape& shape,
                               const TreeStart& start);

} // namespace minuend::subleq::jit
