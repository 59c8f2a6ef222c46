#include "tests/support/searches/search_plan.hpp"

#include <bit>
#include <deque>
#include <fmt/core.h>
#include <map>
#include <set>
#include <tuple>

namespace minuend::test {

namespace {

/// Writes a plan as a graph of tests. Paths meet again wherever they are in the same state.
class SearchWriter {
public:
    SearchWriter(SubleqWriter& out, Choices& choices, Operand exit)
        : out_(out), choices_(choices), plan_(random_search_plan(out.sign_bit() + 1, choices)),
          exit_(std::move(exit)) {}

    Routine write();

private:
    using Action = SearchPlan::Action;
    using Style = SearchPlan::Style;
    using Step = SearchPlan::Step;
    using FlawKind = SearchPlan::Flaw::Kind;

    /// What is known before a step.
    struct State {
        unsigned step = 0;
        std::array<Word, 2> offsets{}; ///< of each selector's word from its untested bits, or their negation
        unsigned digit = 0;            ///< the outcomes so far of this digit's steps
        bool owes_divisor = false;     ///< the last trial failed, and was not undone
        bool is_leading_zero = false;
        bool may_reach_flaw = false;

        auto fields() const {
            return std::tie(step, offsets, digit, owes_divisor, is_leading_zero, may_reach_flaw);
        }
        bool operator<(const State& other) const { return fields() < other.fields(); }
    };

    /// The taken side of a test, to be written later.
    struct Pending {
        std::string code;
        State next;
    };

    /// A selector's offset after a test that found a 1.
    Word home_offset(unsigned selector) const {
        const SearchPlan::Selector& of = plan_.selectors[selector];
        return of.is_negated ? (of.is_biased ? 0 : 1) : (of.is_biased ? 1 : 0);
    }
    Word signed_like(unsigned selector, Word value) const {
        return plan_.selectors[selector].is_negated ? -value : value;
    }
    bool sum_doubles() const {
        return plan_.action == Action::horner || plan_.action == Action::collect || plan_.doubles_quotient;
    }
    const Operand& label_of(const State& state) {
        Operand& label = labels_[state];
        return label.empty() ? label = out_.new_label() : label;
    }

    void prepare_words();
    void take_sign(const SearchPlan::Selector& selector);
    State load_selectors();
    void write_short_entries(const State& start);
    void write_from(State state);
    State write_step(const State& state);
    bool takes_ones(const Step& step) const;
    void write_test(const State& state, const Operand& taken);
    void write_trial(const State& state, const Operand& taken);
    State write_outcome(State state, bool is_one);
    void settle_selector(State& state, bool is_one);
    void settle_trial(State& state, bool is_one);
    void move_offset(State& state, unsigned selector, Word offset, const Operand& branch = {});
    void act(const Step& step, unsigned digit, Word error);
    void add_weights(Word bits, Word error);
    void check_for_zero(State& state);
    void write_end(State state);

    SubleqWriter& out_;
    Choices& choices_;
    SearchPlan plan_;
    Operand exit_;
    Operand finish_ = out_.new_label();
    bool restores_at_end_ = choices_.one_in(2);
    bool writes_depth_first_ = choices_.one_in(2);
    Word weight_error_ = Word{1} << choices_.below(out_.sign_bit() + 1);
    std::map<State, Operand> labels_;
    std::set<State> written_;
    std::deque<Pending> pending_;
};

void SearchWriter::prepare_words() {
    for (const SearchPlan::Sum& sum : plan_.sums) {
        if (sum.start) {
            out_.set(sum.word, *sum.start);
        }
    }
    out_.clear("flag");
    if (plan_.action != Action::weights && plan_.action != Action::collect) {
        out_.copy_negated("b", "factor");
    }
    if (plan_.action == Action::divide) {
        out_.set("remainder", plan_.is_remainder_negated ? 0 : 1);
    }
    if (choices_.one_in(6)) {
        out_.subtract("nil", "a", finish_);
    }
}

void SearchWriter::take_sign(const SearchPlan::Selector& selector) {
    const Operand done = out_.new_label();
    out_.branch_if_not_negative(selector.argument, done);
    if (selector.sign == SearchPlan::Sign::magnitude) {
        out_.copy_negated(selector.argument, "t");
        out_.copy("t", selector.argument);
        out_.add_constant("flag", 1);
    } else {
        out_.add_constant(selector.argument, Word{1} << out_.sign_bit());
        act({.bit = out_.sign_bit()}, 1, 0);
    }
    out_.bind(done);
}

SearchWriter::State SearchWriter::load_selectors() {
    State state{.is_leading_zero = plan_.skips_leading_zeros, .may_reach_flaw = plan_.flaw.mask != 0};
    for (unsigned i = 0; i < plan_.selectors.size(); ++i) {
        const SearchPlan::Selector& selector = plan_.selectors[i];
        if (selector.sign != SearchPlan::Sign::ignored) {
            take_sign(selector);
        }
        if (selector.is_negated) {
            out_.copy_negated(selector.argument, selector.word);
        } else if (selector.word != selector.argument) {
            out_.copy(selector.argument, selector.word);
        }
        if (selector.adds_bias_first) {
            move_offset(state, i, home_offset(i));
        }
    }
    return state;
}

/// Tests the size of the selectors, smallest first.
void SearchWriter::write_short_entries(const State& start) {
    for (std::size_t at = plan_.steps.size() - 1; at > 0; --at) {
        const Step& step = plan_.steps[at];
        if (step.selector != 0 || !step.starts_digit || (step.bit + 1) % plan_.short_entry_interval != 0) {
            continue;
        }
        const Operand too_large = out_.new_label();
        for (unsigned i = 0; i < plan_.selectors.size(); ++i) {
            const bool is_negated = plan_.selectors[i].is_negated;
            out_.set("t", (Word{2} << step.bit) + signed_like(i, start.offsets[i]));
            if (is_negated) {
                out_.add(plan_.selectors[i].word, "t");
            }
            out_.subtract(is_negated ? "nil" : plan_.selectors[i].word, "t", too_large);
        }
        State entry = start;
        entry.step = static_cast<unsigned>(at);
        const Word skipped = plan_.flaw.mask & low_bits(entry.step);
        entry.may_reach_flaw = skipped != plan_.flaw.mask && (skipped & plan_.flaw.outcomes) == 0;
        out_.jump(label_of(entry));
        pending_.push_back({{}, entry});
        out_.bind(too_large);
    }
}

/// Follows the untaken sides until it meets code that has been written.
void SearchWriter::write_from(State state) {
    for (;; state = write_step(state)) {
        if (written_.insert(state).second) {
            out_.bind(label_of(state));
        } else if (plan_.copied_tails > 0 && choices_.one_in(2)) {
            --plan_.copied_tails;
        } else {
            return out_.jump(label_of(state));
        }
        if (state.step == plan_.steps.size()) {
            return write_end(state);
        }
    }
}

/// Returns the state of the untaken side.
SearchWriter::State SearchWriter::write_step(const State& state) {
    const Step& step = plan_.steps[state.step];
    const bool is_trial = step.selector == Step::trial;
    if (step.starts_digit && !state.is_leading_zero) {
        if (plan_.action == Action::divide && !is_trial) {
            out_.twice("remainder");
        } else if (sum_doubles() && step.digit_bits == 1) {
            out_.twice(plan_.sums[0].word);
        }
    }
    const bool one_is_taken = takes_ones(step);
    Pending taken;
    taken.code = out_.set_aside([&] { taken.next = write_outcome(state, one_is_taken); });
    const Operand target = taken.code.empty() ? label_of(taken.next) : out_.new_label();
    if (!taken.code.empty()) {
        taken.code.insert(0, out_.set_aside([&] { out_.bind(target); }));
    }
    pending_.insert(writes_depth_first_ ? pending_.begin() : pending_.end(), std::move(taken));
    is_trial ? write_trial(state, target) : write_test(state, target);
    return write_outcome(state, !one_is_taken);
}

/// Whether a step's test branches when it finds a 1.
bool SearchWriter::takes_ones(const Step& step) const {
    if (step.selector == Step::trial) {
        return plan_.is_remainder_negated != (plan_.trial_style == Style::tests_a_copy);
    }
    const SearchPlan::Selector& selector = plan_.selectors[step.selector];
    return selector.is_negated != (selector.style == Style::tests_a_copy);
}

void SearchWriter::write_test(const State& state, const Operand& taken) {
    const Step& step = plan_.steps[state.step];
    const SearchPlan::Selector& selector = plan_.selectors[step.selector];
    const Word change = home_offset(step.selector) - signed_like(step.selector, Word{1} << step.bit) -
                        state.offsets[step.selector];
    if (selector.style == Style::tests_a_copy) {
        out_.set("t", 1 - change);
        out_.subtract(selector.word, "t", taken);
    } else {
        out_.add_constant(selector.word, change, taken);
    }
}

/// `remainder` is held negated, or else 1 too high. `factor` is minus the divisor.
void SearchWriter::write_trial(const State& state, const Operand& taken) {
    const bool subtracts = plan_.is_remainder_negated == state.owes_divisor;
    if (plan_.trial_style == Style::tests_a_copy) {
        out_.set("t", 1);
        out_.subtract(subtracts ? "factor" : "b", "t");
        out_.subtract("remainder", "t", taken);
    } else {
        out_.subtract(subtracts ? "b" : "factor", "remainder", taken);
    }
}

SearchWriter::State SearchWriter::write_outcome(State state, bool is_one) {
    const Step& step = plan_.steps[state.step];
    const SearchPlan::Flaw& flaw = plan_.flaw;
    const Word later_steps = flaw.mask >> state.step;
    const bool agrees = (later_steps & 1) == 0 || ((flaw.outcomes >> state.step & 1) != 0) == is_one;
    // A flaw in an action waits for the end of its digit.
    const bool is_flawed = state.may_reach_flaw && agrees && later_steps <= 1 &&
                           (step.ends_digit || flaw.kind == FlawKind::extra_code);
    state.may_reach_flaw = state.may_reach_flaw && agrees && !is_flawed;
    const auto has_flaw = [&](FlawKind kind) { return is_flawed && flaw.kind == kind; };

    step.selector == Step::trial ? settle_trial(state, is_one) : settle_selector(state, is_one);
    state.digit = 2 * state.digit + (is_one ? 1 : 0);
    if (step.ends_digit) {
        state.is_leading_zero = state.is_leading_zero && state.digit == 0;
        if (!state.is_leading_zero && !has_flaw(FlawKind::no_action)) {
            act(step, state.digit, has_flaw(FlawKind::wrong_weight) ? weight_error_ : 0);
        }
        if (is_one && plan_.zero_check_interval != 0 && step.bit % plan_.zero_check_interval == 0) {
            check_for_zero(state);
        }
        state.digit = 0;
    }
    if (has_flaw(FlawKind::extra_code)) {
        write_flaw(out_, choices_, exit_);
    }
    ++state.step;
    if (has_flaw(FlawKind::skips_a_step) && state.step < plan_.steps.size()) {
        ++state.step;
    }
    return state;
}

void SearchWriter::settle_selector(State& state, bool is_one) {
    const Step& step = plan_.steps[state.step];
    const SearchPlan::Selector& selector = plan_.selectors[step.selector];
    const Word power = signed_like(step.selector, Word{1} << step.bit);
    const Word home = home_offset(step.selector);
    if (selector.style == Style::tests_a_copy) {
        if (is_one) {
            out_.add_constant(selector.word, -power);
        }
        return;
    }
    state.offsets[step.selector] = is_one ? home : home - power;
    if (selector.style == Style::restoring || (step.ends_digit && plan_.restores_after_digit)) {
        move_offset(state, step.selector, home);
    }
}

void SearchWriter::settle_trial(State& state, bool is_one) {
    if (plan_.trial_style == Style::non_restoring) {
        state.owes_divisor = !is_one;
    } else if (is_one == (plan_.trial_style == Style::tests_a_copy)) {
        out_.subtract(plan_.is_remainder_negated == is_one ? "factor" : "b", "remainder");
    }
}

void SearchWriter::move_offset(State& state, unsigned selector, Word offset, const Operand& branch) {
    const Word change = offset - std::exchange(state.offsets[selector], offset);
    if (change != 0 || !branch.empty()) {
        out_.add_constant(plan_.selectors[selector].word, change, branch);
    }
}

/// `error` is added to whichever constant the action uses.
void SearchWriter::act(const Step& step, unsigned digit, Word error) {
    if (plan_.action == Action::divide && step.selector != Step::trial) {
        const Word change = (plan_.is_remainder_negated ? -Word{digit} : Word{digit} - 1) + error;
        if (change != 0) {
            out_.add_constant("remainder", change);
        }
        return;
    }
    if (plan_.selectors.size() == 2) { // Until the second selector starts, its bits count as 0.
        digit = plan_.truth_table >> (step.selector == 1 ? digit : 2 * digit) % 4 & 1;
    }
    const Word bits = (plan_.acts_on_zeros ? ~digit : digit) & low_bits(step.digit_bits);
    if (plan_.action == Action::weights || (plan_.action == Action::divide && !plan_.doubles_quotient)) {
        return add_weights(bits << step.bit, error);
    }
    const Operand& sum = plan_.sums[0].word;
    const bool adds_one = plan_.action == Action::collect || plan_.action == Action::divide;
    for (unsigned bit = step.digit_bits; bit-- > 0;) {
        if (sum_doubles() && step.digit_bits > 1) {
            out_.twice(sum);
        }
        if ((bits >> bit & 1) != 0) {
            out_.subtract(adds_one || error != 0 ? out_.constant(~error) : "factor", sum);
        }
        if (plan_.action == Action::double_factor) {
            out_.twice("factor");
        }
    }
}

void SearchWriter::add_weights(Word bits, Word error) {
    for (const SearchPlan::Sum& sum : plan_.sums) {
        Word total = std::exchange(error, 0);
        for (Word left = bits; left != 0; left &= left - 1) {
            total += sum.weights.at(std::countr_zero(left));
        }
        if (out_.wrapped(total) == 0) {
            continue;
        }
        if (plan_.branches_on_sum) {
            const Operand next = out_.new_label();
            out_.add_constant(sum.word, total, next);
            out_.jump(next);
            out_.bind(next);
        } else {
            out_.add_constant(sum.word, total);
        }
    }
}

void SearchWriter::check_for_zero(State& state) {
    if (plan_.selectors[0].is_negated) {
        const Operand more = out_.new_label();
        move_offset(state, 0, 1, more);
        out_.jump(finish_);
        out_.bind(more);
    } else {
        move_offset(state, 0, 0, finish_);
    }
}

void SearchWriter::write_end(State state) {
    if (restores_at_end_) {
        for (unsigned i = 0; i < plan_.selectors.size(); ++i) {
            move_offset(state, i, 0);
        }
        if (state.owes_divisor) {
            out_.subtract(plan_.is_remainder_negated ? "b" : "factor", "remainder");
        }
    }
    out_.jump(finish_);
}

Routine SearchWriter::write() {
    constexpr const char* actions[] = {"weights",    "horner",        "collect",
                                       "add_factor", "double_factor", "divide"};
    out_.comment(fmt::format("Bits {} to {} of {} word(s), {} at a time: {}", plan_.top, plan_.low,
                             plan_.selectors.size(), plan_.steps.front().digit_bits,
                             actions[static_cast<int>(plan_.action)]));
    if (plan_.flaw.mask != 0) {
        out_.comment(fmt::format("A flaw of kind {} follows the outcomes {:#x} of the steps {:#x}",
                                 static_cast<int>(plan_.flaw.kind), plan_.flaw.outcomes & plan_.flaw.mask,
                                 plan_.flaw.mask));
    }
    prepare_words();
    const State start = load_selectors();
    if (plan_.short_entry_interval != 0) {
        write_short_entries(start);
    }
    write_from(start);
    while (!pending_.empty()) {
        const Pending next = std::move(pending_.front());
        pending_.pop_front();
        if (!next.code.empty() || !written_.contains(next.next)) {
            out_.append(next.code);
            write_from(next.next);
        }
    }

    out_.bind(finish_);
    if (plan_.selectors[0].sign == SearchPlan::Sign::magnitude) {
        out_.subtract("nil", "flag", exit_);
        out_.copy_negated("sum", "t");
        out_.copy("t", "sum");
    }
    if (choices_.one_in(4)) { // What is left of the word is tested, as a byte's offset would be.
        out_.subtract(out_.constant(1), plan_.selectors[0].word, exit_);
        out_.twice("sum2");
    }
    out_.jump(exit_);
    return plan_.routine;
}

} // namespace

Routine write_unrolled_search(SubleqWriter& out, Choices& choices, const Operand& exit) {
    return SearchWriter(out, choices, exit).write();
}

} // namespace minuend::test
