#include "machines/subleq/jit/passes/tables/stages.hpp"

#include <algorithm>

namespace minuend::subleq::jit {

namespace {

constexpr unsigned digit_bits = 8;
constexpr unsigned max_live_rows = 12;
constexpr unsigned max_rows = 24;
constexpr Word32 top_bit = Word32{1} << 31;

/// A row of a stage: where the guest is, and what is known of its words. Later stages leave a finished state
/// unchanged.
struct State {
    Word32 pc = 0;
    bool is_finished = false;
    TreeWalker::Ranges ranges;
    unsigned cases = 0;
};

class StageWalker {
public:
    StageWalker(TreeWalker& walker, const TargetInfo& info, const TreeShape& shape, Stage& stage)
        : walker_(walker), info_(info), selectors_(shape.selectors), sums_(shape.untested_sums),
          stage_(stage) {}

    /// Fills in the stage, and returns the states that it leads to.
    std::vector<State> run(const std::vector<State>& states) {
        stage_.outcomes.resize(states.size() * stage_.columns);
        for (std::size_t row = 0; row < states.size(); ++row) {
            row_ = &stage_.outcomes[row * stage_.columns];
            from_ = &states[row];
            if (from_->is_finished) {
                Stage::Outcome unchanged = outcome_of(TreeWalker::Walk(from_->pc));
                unchanged.next_row = state_for({from_->pc, true}, 0);
                std::fill_n(row_, stage_.columns, unchanged);
            } else {
                explore(TreeWalker::Walk(from_->pc), from_->ranges);
            }
        }
        return std::move(reached_);
    }

private:
    /// Walks until the ranges do not decide a result's sign. Then splits a selector's range, if its digit has
    /// bits left.
    void explore(TreeWalker::Walk walk, TreeWalker::Ranges ranges) {
        while (const std::optional<TreeWalker::Next> next = walker_.peek(walk)) {
            const bool matters = next->branches || info_.counts_positives;
            const std::optional<bool> sign =
                matters ? TreeWalker::range_of(next->result, ranges).sign() : false;
            if (sign) {
                walker_.advance(walk, *next, *sign);
                continue;
            }
            const std::size_t open = open_selector(ranges, &next->result);
            if (open == selectors_.size()) {
                return record(walk, ranges, true);
            }
            split(ranges, open, [&](const TreeWalker::Ranges& half) { explore(walk, half); });
            return;
        }
        record(walk, ranges, false);
    }

    /// The first selector whose digit is not yet fully known, among those that `form` uses if it is given.
    std::size_t open_selector(const TreeWalker::Ranges& ranges, const TreeWalker::Form* form) const {
        std::size_t i = 0;
        while (i < selectors_.size() &&
               (ranges[selectors_[i].slot].width == low_bits(stage_.digits[i].shift) ||
                (form != nullptr && (*form)[selectors_[i].slot] == 0))) {
            ++i;
        }
        return i;
    }

    template <typename Visit>
    void split(TreeWalker::Ranges ranges, std::size_t selector, Visit visit) const {
        Range& range = ranges[selectors_[selector].slot];
        range.width /= 2;
        visit(ranges);
        range.low += range.width + 1;
        visit(ranges);
    }

    Stage::Outcome outcome_of(TreeWalker::Walk walk) {
        Stage::Outcome outcome{walk.pc, walk.cost, walk.positives, walk.instructions, walk.branches};
        for (unsigned slot = 0; slot < TreeWalker::max_words; ++slot) {
            outcome.constants[slot] = std::exchange(walk.words[slot].back(), 0);
        }
        if (stage_.factors.empty() || stage_.factors.back() != walk.words) {
            stage_.factors.push_back(walk.words);
        }
        outcome.factors = static_cast<unsigned>(stage_.factors.size() - 1);
        return outcome;
    }

    void record(const TreeWalker::Walk& walk, const TreeWalker::Ranges& ranges, bool could_continue) {
        if (const std::size_t open = open_selector(ranges, nullptr); open < selectors_.size()) {
            return split(ranges, open,
                         [&](const TreeWalker::Ranges& half) { record(walk, half, could_continue); });
        }
        State after{walk.pc};
        for (unsigned slot = 0; slot < walker_.words().size(); ++slot) {
            after.ranges[slot] = TreeWalker::range_of(walk.words[slot], ranges);
        }
        unsigned column = 0;
        for (std::size_t i = 0; i < selectors_.size(); ++i) {
            const unsigned slot = selectors_[i].slot;
            const Stage::Digit& digit = stage_.digits[i];
            column = column << digit.bits | (ranges[slot].low - from_->ranges[slot].low) >> digit.shift;
        }
        Stage::Outcome& outcome = row_[column] = outcome_of(walk);
        outcome.keeps_selectors = true;
        for (std::size_t i = 0; i < selectors_.size(); ++i) {
            const unsigned slot = selectors_[i].slot;
            outcome.offsets[i] = after.ranges[slot].low;
            outcome.keeps_selectors &=
                TreeWalker::sole_word(walk.words[slot]) == slot && walk.words[slot][slot] == 1;
        }
        after.is_finished = !could_continue || !outcome.keeps_selectors;
        outcome.next_row = state_for(after, 1);
    }

    /// When positive results are counted, states whose sums differ in sign need separate rows.
    bool can_share_row(const TreeWalker::Ranges& a, const TreeWalker::Ranges& b) const {
        return std::ranges::all_of(selectors_,
                                   [&](const Selector& s) { return a[s.slot].low == b[s.slot].low; }) &&
               (!info_.counts_positives || std::ranges::all_of(sums_, [&](unsigned slot) {
                   return (a[slot].low ^ b[slot].low) < top_bit;
               }));
    }

    unsigned state_for(const State& state, unsigned cases) {
        auto found = std::find_if(reached_.begin(), reached_.end(), [&](const State& known) {
            return known.pc == state.pc && known.is_finished == state.is_finished &&
                   (state.is_finished || can_share_row(known.ranges, state.ranges));
        });
        if (found == reached_.end()) {
            found = reached_.insert(found, state);
        }
        for (unsigned slot = 0; slot < TreeWalker::max_words; ++slot) {
            found->ranges[slot] = found->ranges[slot].joined(state.ranges[slot]);
        }
        found->cases += cases;
        return static_cast<unsigned>(found - reached_.begin());
    }

    TreeWalker& walker_;
    const TargetInfo& info_;
    const std::vector<Selector>& selectors_;
    const std::vector<unsigned>& sums_;
    Stage& stage_;
    Stage::Outcome* row_ = nullptr;
    const State* from_ = nullptr;
    std::vector<State> reached_;
};

/// Marks as finished all but the commonest states, or all of them, and merges finished states that share a
/// PC.
std::vector<State> finish_rare_states(Stage& stage, const std::vector<State>& states, bool all) {
    // Rare states are kept if there is room: all small numbers share a single case of the first stages.
    const unsigned least_cases = states.size() > max_live_rows ? stage.columns / 64 : 0;
    std::vector<State> kept;
    std::vector<unsigned> rows;
    unsigned live = 0;
    for (State state : states) {
        state.is_finished = state.is_finished || all || state.cases < least_cases || live == max_live_rows;
        live += state.is_finished ? 0 : 1;
        auto found = std::find_if(kept.begin(), kept.end(), [&](const State& known) {
            return state.is_finished && known.is_finished && known.pc == state.pc;
        });
        if (found == kept.end()) {
            found = kept.insert(found, state);
        } else {
            found->cases += state.cases;
        }
        rows.push_back(static_cast<unsigned>(found - kept.begin()));
    }
    for (Stage::Outcome& outcome : stage.outcomes) {
        outcome.next_row = rows[outcome.next_row];
    }
    return kept;
}

/// Whether at least three quarters of a stage's cases continue into the next stage.
bool mostly_continues(const std::vector<State>& states) {
    unsigned live = 0;
    unsigned finished = 0;
    for (const State& state : states) {
        (state.is_finished ? finished : live) += state.cases;
    }
    return live >= 3 * finished && live != 0;
}

} // namespace

std::vector<Stage> walk_stages(TreeWalker& walker, const TargetInfo& info, Word32 pc, const TreeShape& shape,
                               const TreeStart& start) {
    const auto share = static_cast<unsigned>(digit_bits / shape.selectors.size());
    std::vector<Stage> stages;
    std::vector<State> states{{pc, false, start.ranges}};
    if (start.either_sign) {
        states.push_back(states.front());
        states.back().ranges[*start.either_sign].low ^= top_bit;
    }
    for (unsigned done = 0;; done += share) {
        Stage stage{.columns = 1};
        bool is_last = true;
        for (const Selector& selector : shape.selectors) {
            const unsigned through = std::min(done + share, selector.tested);
            stage.digits.push_back({selector.bits - through, through - std::min(done, selector.tested)});
            stage.columns <<= stage.digits.back().bits;
            is_last = is_last && through == selector.tested;
        }
        states = finish_rare_states(stage, StageWalker(walker, info, shape, stage).run(states), is_last);
        // Too many states, or too many finished ones, mean that the digits do not decide the tree.
        if (states.size() > max_rows || (!is_last && !mostly_continues(states))) {
            return stages;
        }
        stages.push_back(std::move(stage));
        if (is_last) {
            return stages;
        }
    }
}

} // namespace minuend::subleq::jit
