#pragma once

#include "machines/subleq/jit/passes/search/probe.hpp"
#include "machines/subleq/jit/passes/search/range.hpp"

namespace minuend::subleq::jit {

/// What is assumed of a word at a search's first branch: that it is in `range`, once `factor` times the first
/// selector's word has been taken off. With a factor, the range has one value.
struct Assumption {
    unsigned slot = 0;
    Range range;
    Word32 factor = 0;
    bool is_guess = false; ///< it comes from no hint
};

/// A bit of a selector.
struct SelectorBit {
    unsigned selector = 0;
    unsigned bit = 0;
};

/// A bit search as a finite automaton that reads its selectors' bits from the top down, one for each level.
/// Every value of the selectors takes one path through it, which stands for just the instructions that the
/// guest would run.
///
/// In a state, each word is a fixed multiple of the unread bits, plus a *partial sum* that depends on the
/// path. A transition changes the partial sums linearly.
struct Automaton {
    static constexpr unsigned max_words = StepDecoder::max_words;
    static constexpr unsigned max_selectors = 2;
    /// A factor for each word's partial sum, then for each selector's unread bits, and last a constant.
    using Form = std::array<Word32, max_words + max_selectors + 1>;

    struct Transition {
        unsigned to = 0; ///< a state of the next level
        /// The new partial sums, by slot, of the words that it changes.
        std::vector<std::pair<unsigned, Form>> changes;
        Word32 cost = 0;
        Word32 positives = 0;
    };
    /// Where a path ends: before the instruction at `pc`, or after a jump through a word.
    struct End {
        Word32 pc = 0;
        unsigned returns_through = StepDecoder::no_slot;
        bool operator==(const End&) const = default;
    };

    std::vector<SelectorBit> order; ///< the bit that each level reads
    Transition first;               ///< from the words' own values, before any bit is read
    /// For each level, the transitions from each state on a 0 and on a 1.
    std::vector<std::vector<std::array<Transition, 2>>> levels;
    std::vector<End> ends; ///< for each state after the last level
    End usual_end;         ///< the one that most values reach

    unsigned longest_path = 0; ///< in instructions
    double mean_branches = 0;
    unsigned blocked_on = 0; ///< a bit for each word whose unknown start value ended a path
    /// For each word of which something is assumed, the values that it has between levels.
    std::array<Range, max_words> reach;
    /// The last instruction that every path reaches.
    Word32 post_dominator = 0;

    bool has_one_end() const { return std::ranges::count(ends, usual_end) == std::ssize(ends); }
};

struct AutomatonRequest {
    Word32 pc = 0;
    std::vector<Selector> selectors;
    unsigned max_steps = 0;
    std::vector<Assumption> assumptions;
    std::optional<Word32> stop_at;
    bool follows_returns = true;
};

/// Walks every case of a search, until a branch is not decided by the selectors. If that takes too many
/// states or steps, only `blocked_on` is set.
Automaton build_automaton(StepDecoder& decoder, const AutomatonRequest& request);

} // namespace minuend::subleq::jit
