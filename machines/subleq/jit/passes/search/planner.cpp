#include "machines/subleq/jit/passes/search/planner.hpp"

namespace minuend::subleq::jit {

namespace {

constexpr double min_mean_branches = 3;
/// A prologue is worth less than a search, and most branches that look like one are not.
constexpr unsigned max_prologue_steps = 6000;
constexpr unsigned max_search_steps = 100'000;

bool is_below_zero(Word32 value) {
    return static_cast<std::int32_t>(value) < 0;
}

/// The start values, of the same sign as `sample`, at which a sum does not change its sign. From 0, it has
/// `reach`.
Range start_of_sum(const Range& reach, Word32 sample) {
    constexpr Word32 top_bit = Word32{1} << 31;
    const Word32 room = reach.width < top_bit ? top_bit - 1 - reach.width : 0;
    if (is_below_zero(reach.low)) {
        return {-room, room};
    }
    return {is_below_zero(sample) ? top_bit : 0, room};
}

/// Builds automata under more and more assumptions, and keeps the last that was good enough.
class Planner {
public:
    Planner(StepDecoder& decoder, const SearchShape& shape, const Hints& hints)
        : decoder_(decoder), shape_(shape), hints_(hints) {}

    std::optional<SearchPlan> plan(const AutomatonRequest& request, bool is_greedy) {
        try_request(request, 0);
        while (!is_complete() && (adopt_hints() || guess_range())) {
        }
        if (is_greedy && !adopt_hints() && !guess_value()) {
            return std::nullopt;
        }
        reduce_ends();
        const bool is_useful =
            shape_.has_prologue ? is_complete() : best_.automaton.mean_branches >= min_mean_branches;
        return is_useful ? std::optional(std::move(best_)) : std::nullopt;
    }

private:
    double least_branches() const { return 0.75 * shape_.levels; }
    bool is_complete() const {
        return best_.automaton.mean_branches >= least_branches() &&
               (!shape_.has_prologue || best_.automaton.has_one_end());
    }

    /// Keeps the request if its automaton decides at least so many branches.
    bool try_request(const AutomatonRequest& request, double least) {
        Automaton automaton = build_automaton(decoder_, request);
        if (automaton.mean_branches < least) {
            return false;
        }
        best_ = {request, std::move(automaton)};
        return true;
    }

    /// Whether the word's start value ended a path, and nothing is assumed of it yet.
    bool is_wanted(unsigned slot) const {
        return (best_.automaton.blocked_on >> slot & 1) != 0 &&
               std::ranges::count(best_.request.selectors, slot, &Selector::slot) == 0 &&
               std::ranges::count(best_.request.assumptions, slot, &Assumption::slot) == 0;
    }

    unsigned first_wanted() const {
        for (unsigned slot = 0; slot < decoder_.words().size(); ++slot) {
            if (is_wanted(slot)) {
                return slot;
            }
        }
        return StepDecoder::no_slot;
    }

    Word32 last_value_of(Word32 word) const {
        return decoder_.info.value_at(*decoder_.info.memory.span_at(word), word);
    }

    /// A word that was left at about 0 is probably a flag.
    bool guess_value() {
        const unsigned slot = first_wanted();
        if (slot == StepDecoder::no_slot || last_value_of(decoder_.words()[slot]) + 2 > 4) {
            return false;
        }
        AutomatonRequest request = best_.request;
        request.assumptions.push_back({slot, {last_value_of(decoder_.words()[slot]), 0}, 0, true});
        return try_request(request, best_.automaton.mean_branches);
    }

    bool adopt_hints() {
        const std::vector<Word32>& words = decoder_.words();
        AutomatonRequest request = best_.request;
        for (unsigned slot = 0; slot < words.size(); ++slot) {
            const std::optional<Hint> hint =
                hints_.relative_to(words[slot], words[request.selectors.front().slot]);
            if (hint && is_wanted(slot)) {
                request.assumptions.push_back({slot, {hint->constant, 0}, hint->factor});
            }
        }
        return request.assumptions.size() > best_.request.assumptions.size() && try_request(request, 0);
    }

    /// A word with no hint is probably scratch or a sum. A sum's sign stays known only if it does not
    /// overflow.
    bool guess_range() {
        const unsigned slot = first_wanted();
        if (slot == StepDecoder::no_slot || shape_.has_prologue || !decoder_.is_written(slot)) {
            return false;
        }
        const Word32 word = decoder_.words()[slot];
        AutomatonRequest request = best_.request;
        request.assumptions.push_back({slot, {0, 0}, 0, true});
        if (decoder_.is_cleared_by_jump(slot)) {
            return !hints_.is_written(word) && try_request(request, 0);
        }
        if (!try_request(request, least_branches())) {
            return false;
        }
        const bool is_guest_here = decoder_.info.machine.cpu().registers().pc == request.pc;
        request.assumptions.back().range =
            start_of_sum(best_.automaton.reach[slot], is_guest_here ? last_value_of(word) : 0);
        try_request(request, least_branches());
        return true;
    }

    /// Several ends need a computed jump, so it is better to stop where the paths last meet.
    void reduce_ends() {
        const Automaton& automaton = best_.automaton;
        if (automaton.has_one_end()) {
            return;
        }
        AutomatonRequest request = best_.request;
        request.follows_returns = false;
        request.stop_at = automaton.post_dominator;
        if (automaton.post_dominator != request.pc &&
            try_request(request, std::max(automaton.mean_branches / 2, min_mean_branches))) {
            return;
        }
        request.stop_at.reset();
        const auto returns = [](const Automaton::End& end) {
            return end.returns_through != StepDecoder::no_slot;
        };
        if (std::ranges::any_of(automaton.ends, returns) &&
            (shape_.has_prologue || !try_request(request, min_mean_branches))) {
            best_.automaton.mean_branches = 0;
        }
    }

    StepDecoder& decoder_;
    const SearchShape& shape_;
    const Hints& hints_;
    SearchPlan best_;
};

} // namespace

std::optional<SearchPlan> plan_search(StepDecoder& decoder, Word32 pc, const SearchShape& shape,
                                      const std::vector<Selector>& selectors, const Hints& hints,
                                      bool is_greedy) {
    return Planner(decoder, shape, hints)
        .plan({pc, selectors, shape.has_prologue ? max_prologue_steps : max_search_steps}, is_greedy);
}

} // namespace minuend::subleq::jit
