#pragma once

#include "machines/subleq/jit/cache/table_pool.hpp"
#include "machines/subleq/jit/passes/search/automaton.hpp"

namespace minuend::subleq::jit {

/// The replacement for a bit search: a tree of branches on the bits of one or two words. SUBLEQ code
/// multiplies, shifts and masks with such trees, and the host mispredicts them heavily.
struct SearchSummary {
    /// Each follows `taken` if a word is as the summary assumes.
    std::vector<Block> checks;
    /// Follows `taken` for the selector's small values, if the search treats those apart.
    std::optional<Block> range_test;
    /// The block for each side of that test, or the only one.
    std::vector<Block> cases;
    /// The assumptions, over the slots of `words`. The first selector's word is `words[selector_slot]`.
    std::vector<Assumption> assumptions;
    std::vector<Word32> words;
    unsigned selector_slot = 0;
    /// A word that is only guessed to start small, and which the search can fill up to bit 30.
    std::optional<Word32> unsigned_sum;
};

/// Derives the summary of the search that starts with the branch at `pc`, if there is one.
std::optional<SearchSummary> summarise_search(StepDecoder& decoder, Word32 pc, const Hints& hints,
                                              TablePool& pool);

} // namespace minuend::subleq::jit
