#include "machines/subleq/jit/passes/search/automaton.hpp"

#include <bitset>

namespace minuend::subleq::jit {

namespace {

constexpr unsigned max_words = Automaton::max_words;
constexpr unsigned max_states = 72;
/// A block's cost has ten bits for its instructions.
constexpr unsigned max_path_instructions = 900;
constexpr unsigned max_decoded = 2048;

using Form = Automaton::Form;
using StepSet = std::bitset<max_decoded>;

/// What the paths into a state must agree on.
struct StateKey {
    struct Word {
        std::array<Word32, Automaton::max_selectors> factors{}; ///< of the unread bits
        std::optional<Word32> exact; ///< the partial sum, if the word is still being searched
        unsigned signs = 0; ///< what is known of its sign and of its negation's, if results are counted
        bool operator==(const Word&) const = default;
    };

    Automaton::End place;
    bool has_ended = false;
    std::array<Word, max_words> words{};
    bool operator==(const StateKey&) const = default;
};

struct State {
    StateKey key;
    std::array<Range, max_words> sums;
    std::array<unsigned, max_words> sources{}; ///< the words whose unknown start values each sum may hold
    unsigned wanted = 0;                       ///< a bit for each selector that the next branch depends on
    unsigned instructions = 0;                 ///< on the longest path here
    double share = 0;                          ///< of the selectors' values that come here
    StepSet dominators;                        ///< the steps that every path here has reached
};

/// Builds an automaton level by level, by abstract interpretation over ranges.
class AutomatonBuilder {
public:
    AutomatonBuilder(StepDecoder& decoder, const AutomatonRequest& request)
        : decoder_(decoder), request_(request) {}

    Automaton build();

private:
    State start_state();
    std::optional<unsigned> next_selector(const std::vector<State>& states) const;
    Automaton::Transition follow(const State& from, unsigned selector, Word32 bit_value);
    bool run_step(const State& from, State& to, Automaton::Transition& transition);
    bool is_call(const StepDecoder::Step& step, Word32 pc) const;
    void describe_words(const State& from, State& to) const;
    unsigned merge(const State& state);
    void note_reach(const std::vector<State>& states);
    void finish(const std::vector<State>& states);

    Range unread(unsigned selector) const {
        return {0, static_cast<Word32>(low_bits(unread_bits_[selector]))};
    }
    /// The later slots have not been met yet, and are as they were at the start.
    std::size_t slots() const { return decoder_.words().size(); }
    Range sum_range(const Form& form, const State& from) const;
    Range with_unread(Range sum, const Form& form) const;
    unsigned sources_of(const Form& form, const State& from) const;

    StepDecoder& decoder_;
    const AutomatonRequest& request_;
    Automaton automaton_;
    std::array<unsigned, Automaton::max_selectors> unread_bits_{};
    std::array<Form, max_words> words_{}; ///< during a transition
    std::vector<State> reached_;
    /// For each step, the fewest instructions after which it was reached, and its address.
    std::vector<std::pair<unsigned, Word32>> arrivals_;
};

Range AutomatonBuilder::sum_range(const Form& form, const State& from) const {
    Range range{form.back(), 0};
    for (unsigned slot = 0; slot < slots(); ++slot) {
        range = form[slot] != 0 ? range.plus(from.sums[slot], form[slot]) : range;
    }
    return range;
}

Range AutomatonBuilder::with_unread(Range sum, const Form& form) const {
    return sum.plus(unread(0), form[max_words]).plus(unread(1), form[max_words + 1]);
}

unsigned AutomatonBuilder::sources_of(const Form& form, const State& from) const {
    unsigned sources = 0;
    for (unsigned slot = 0; slot < slots(); ++slot) {
        sources |= form[slot] != 0 ? from.sources[slot] : 0;
    }
    return sources;
}

State AutomatonBuilder::start_state() {
    State state{.key = {.place = {request_.pc}}, .share = 1};
    for (unsigned slot = 0; slot < max_words; ++slot) {
        state.sources[slot] = 1U << slot;
    }
    for (unsigned i = 0; i < request_.selectors.size(); ++i) {
        const Selector& selector = request_.selectors[i];
        unread_bits_[i] = selector.bits;
        state.sums[selector.slot] = {selector.low, 0};
        state.key.words[selector.slot].factors[i] = 1;
    }
    for (const Assumption& assumption : request_.assumptions) {
        state.sums[assumption.slot] = assumption.range;
        state.sums[assumption.slot].low += assumption.factor * request_.selectors.front().low;
        state.key.words[assumption.slot].factors[0] = assumption.factor;
    }
    return state;
}

/// Of the selectors that some state waits for, or else of all, the one with the most unread bits.
std::optional<unsigned> AutomatonBuilder::next_selector(const std::vector<State>& states) const {
    unsigned wanted = 0;
    for (const State& state : states) {
        wanted |= state.wanted;
    }
    if (wanted == 1 || wanted == 2) {
        return wanted - 1;
    }
    const unsigned longer = unread_bits_[1] > unread_bits_[0] ? 1 : 0;
    return unread_bits_[longer] != 0 ? std::optional(longer) : std::nullopt;
}

/// A call is left to the region, which pairs it with its return.
bool AutomatonBuilder::is_call(const StepDecoder::Step& step, Word32 pc) const {
    const auto next = static_cast<Word32>(pc + decoder_.info.spec.length());
    return !step.branches && step.taken != next && step.returns_through == StepDecoder::no_slot &&
           std::ranges::any_of(std::span(words_).first(slots()), [&](const Form& form) {
               return decoder_.info.is_return_address(form.back(), next, step.taken) &&
                      std::count(form.begin(), form.end() - 1, 0) == std::ssize(form) - 1;
           });
}

/// Runs the instruction at which `to` stands. False if it needs another bit, or the path ends.
bool AutomatonBuilder::run_step(const State& from, State& to, Automaton::Transition& transition) {
    const Word32 pc = to.key.place.pc;
    const StepDecoder::Step& step = decoder_.at(pc);
    if (step.number < max_decoded) {
        to.dominators[step.number] = true;
        arrivals_.resize(std::max<std::size_t>(arrivals_.size(), step.number + 1), {~0U, 0});
        arrivals_[step.number] = std::min(arrivals_[step.number], {to.instructions, pc});
    }
    const bool returns = step.returns_through != StepDecoder::no_slot;
    to.key.has_ended = !step.is_usable || step.number >= max_decoded || pc == request_.stop_at ||
                       to.instructions >= max_path_instructions || (returns && !request_.follows_returns) ||
                       is_call(step, pc);
    if (to.key.has_ended) {
        return false;
    }
    Form result{};
    result.back() = step.result.constant;
    for (const Term& term : step.result.terms()) {
        for (unsigned i = 0; i < result.size(); ++i) {
            result[i] += term.factor * words_[term.value][i];
        }
    }
    bool is_positive = false;
    if (step.branches || decoder_.info.counts_positives) {
        const Range sum = sum_range(result, from);
        const std::optional<bool> sign = with_unread(sum, result).is_positive();
        if (!sign) {
            for (unsigned i = 0; i < Automaton::max_selectors && sum.is_single(); ++i) {
                to.wanted |= result[max_words + i] != 0 && unread_bits_[i] != 0 ? 1U << i : 0;
            }
            to.key.has_ended = to.wanted == 0;
            automaton_.blocked_on |= sources_of(result, from);
            return false;
        }
        is_positive = *sign;
    }
    if (step.written != StepDecoder::no_slot) {
        words_[step.written] = result;
    }
    transition.cost += step.cost;
    transition.positives += is_positive && decoder_.info.counts_positives ? 1 : 0;
    automaton_.mean_branches += step.branches ? to.share : 0;
    ++to.instructions;
    to.key.place = {returns ? 0 : is_positive ? step.untaken : step.taken, step.returns_through};
    to.key.has_ended = returns;
    return !returns;
}

/// Fills in what is known of each word after a transition. Paths share a state unless they differ in a word
/// that is still being searched, or in the sign of a result that will be counted.
void AutomatonBuilder::describe_words(const State& from, State& to) const {
    for (unsigned slot = 0; slot < slots(); ++slot) {
        const Form& form = words_[slot];
        const Range sum = to.sums[slot] = sum_range(form, from);
        to.sources[slot] = sources_of(form, from);
        StateKey::Word& word = to.key.words[slot] = {{form[max_words], form[max_words + 1]}};
        if (to.key.has_ended) {
            continue;
        }
        // A search keeps its word within a small multiple of the unread bits' weight.
        const Range value = with_unread(sum, form);
        const std::int64_t distance = std::abs(std::int64_t{static_cast<std::int32_t>(sum.low)});
        if (sum.is_single() && word.factors != StateKey::Word{}.factors &&
            distance <= 2 * (std::int64_t{value.width} + 2)) {
            word.exact = sum.low;
        } else if (decoder_.info.counts_positives) {
            const auto code = [](std::optional<bool> sign) { return sign ? *sign ? 2U : 1U : 0U; };
            word.signs = 3 * code(value.is_positive()) + code(Range{0, 0}.plus(value, ~0U).is_positive());
            word.signs += value == Range{Word32{1} << 31, 0} ? 9 : 0; // Like 0, it is its own negation.
        }
    }
}

/// Returns the state's index in the next level.
unsigned AutomatonBuilder::merge(const State& state) {
    const auto found = std::ranges::find(reached_, state.key, &State::key);
    if (found == reached_.end()) {
        reached_.push_back(state);
        return static_cast<unsigned>(reached_.size() - 1);
    }
    for (unsigned slot = 0; slot < slots(); ++slot) {
        found->sums[slot] = found->sums[slot].joined(state.sums[slot]);
        found->sources[slot] |= state.sources[slot];
    }
    found->instructions = std::max(found->instructions, state.instructions);
    found->share += state.share;
    found->dominators &= state.dominators;
    return static_cast<unsigned>(found - reached_.begin());
}

/// Moves a bit that has been read into the partial sums, and runs until another is needed.
Automaton::Transition AutomatonBuilder::follow(const State& from, unsigned selector, Word32 bit_value) {
    Automaton::Transition transition;
    for (unsigned slot = 0; slot < max_words; ++slot) {
        Form& form = words_[slot] = {};
        const Range& sum = from.sums[slot];
        const auto& factors = from.key.words[slot].factors;
        form[slot] = sum.is_single() ? 0 : 1;
        std::ranges::copy(factors, form.begin() + max_words);
        form.back() = (sum.is_single() ? sum.low : 0) + factors[selector] * bit_value;
    }
    State to = from;
    to.wanted = 0;
    to.share /= automaton_.order.empty() ? 1 : 2;
    while (!to.key.has_ended && run_step(from, to, transition)) {
    }
    describe_words(from, to);
    transition.changes.reserve(4);
    for (unsigned slot = 0; slot < slots(); ++slot) {
        Form& form = words_[slot];
        Form unchanged{};
        unchanged[slot] = 1;
        std::fill_n(form.begin() + max_words, Automaton::max_selectors, 0); // The state has these.
        if (form != unchanged) {
            transition.changes.emplace_back(slot, form);
        }
    }
    transition.to = merge(to);
    return transition;
}

void AutomatonBuilder::note_reach(const std::vector<State>& states) {
    for (const Assumption& assumption : request_.assumptions) {
        Range& reach = automaton_.reach[assumption.slot];
        reach = automaton_.levels.empty() ? assumption.range : reach;
        for (const State& state : states) {
            reach = state.key.has_ended ? reach : reach.joined(state.sums[assumption.slot]);
        }
    }
}

void AutomatonBuilder::finish(const std::vector<State>& states) {
    StepSet dominators = states.front().dominators;
    for (const State& state : states) {
        automaton_.ends.push_back(state.key.place);
        automaton_.longest_path = std::max(automaton_.longest_path, state.instructions);
        dominators &= state.dominators;
    }
    automaton_.usual_end = std::ranges::max_element(states, {}, &State::share)->key.place;
    std::pair<unsigned, Word32> last{0, request_.pc};
    for (std::size_t step = 0; step < arrivals_.size(); ++step) {
        last = dominators[step] ? std::max(last, arrivals_[step]) : last;
    }
    automaton_.post_dominator = last.second;
}

Automaton AutomatonBuilder::build() {
    const unsigned steps_before = decoder_.steps_taken;
    automaton_.first = follow(start_state(), 0, 0);
    while (const std::optional<unsigned> selector = next_selector(reached_)) {
        const unsigned bit = --unread_bits_[*selector];
        automaton_.order.push_back({*selector, bit});
        const std::vector<State> states = std::exchange(reached_, {});
        reached_.reserve(2 * states.size());
        note_reach(states);
        auto& level = automaton_.levels.emplace_back(states.size());
        for (std::size_t i = 0; i < states.size(); ++i) {
            level[i][0] = follow(states[i], *selector, 0);
            level[i][1] = follow(states[i], *selector, Word32{1} << bit);
        }
        if (reached_.size() > max_states || decoder_.steps_taken - steps_before > request_.max_steps) {
            return {.blocked_on = automaton_.blocked_on};
        }
    }
    finish(reached_);
    return std::move(automaton_);
}

} // namespace

Automaton build_automaton(StepDecoder& decoder, const AutomatonRequest& request) {
    return AutomatonBuilder(decoder, request).build();
}

} // namespace minuend::subleq::jit
