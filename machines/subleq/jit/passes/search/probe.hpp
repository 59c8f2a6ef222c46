#pragma once

#include "machines/subleq/jit/frontend/hints.hpp"
#include "machines/subleq/jit/passes/search/steps.hpp"

namespace minuend::subleq::jit {

/// A word whose bits decide a search's branches. The bits are those of the word less `low`.
struct Selector {
    unsigned slot = 0;
    Word32 low = 0;
    unsigned bits = 0; ///< the search handles 2^bits values
};

/// What the probes suggest of a search.
struct SearchShape {
    /// Each alternative has one selector or two. They differ in `low`, and the likeliest is first.
    std::vector<std::vector<Selector>> alternatives;
    unsigned levels = 0; ///< about how many branches the search takes
    /// The first branch is not a level of the search, but a test that precedes it, as of the sign.
    bool has_prologue = false;
};

/// A cheap filter that rules out most branches: a search soon subtracts several constants, and branches.
bool may_start_search(const TargetInfo& info, Word32 pc);

/// Guesses from a few walks whether a binary search starts at the branch at `pc`. A wrong guess costs only
/// time, since every case is walked afterwards.
std::optional<SearchShape> probe_search(StepDecoder& decoder, Word32 pc, Hints hints);

} // namespace minuend::subleq::jit
