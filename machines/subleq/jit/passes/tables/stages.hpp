#pragma once

#include "machines/subleq/jit/passes/tables/probe.hpp"

namespace minuend::subleq::jit {

/// One table step. A digit is a group of a selector's bits; a stage covers the branches that one digit of
/// each selector decides. It has a row for each state that the previous stage can end in, and a column for
/// each value of the digits.
struct Stage {
    struct Digit {
        unsigned shift = 0;
        unsigned bits = 0;
    };
    struct Outcome {
        Word32 pc = 0;
        Word32 cost = 0;
        Word32 positives = 0;
        unsigned instructions = 0;
        unsigned branches = 0;
        std::array<Word32, TreeWalker::max_words> constants{}; ///< the constant of each word's form
        unsigned factors = 0;            ///< the index of the rest of the forms in Stage::factors
        std::array<Word32, 2> offsets{}; ///< each selector word, less its untested bits
        bool keeps_selectors = false;    ///< the selector words have only been added to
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
std::vector<Stage> walk_stages(TreeWalker& walker, const TargetInfo& info, Word32 pc, const TreeShape& shape,
                               const TreeStart& start);

} // namespace minuend::subleq::jit
