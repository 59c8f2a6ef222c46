#include "tests/support/searches/search_plan.hpp"

#include <algorithm>

namespace minuend::test {

namespace {

using Action = SearchPlan::Action;
using Style = SearchPlan::Style;

Style random_style(Choices& choices) {
    return choices.pick(std::array{Style::non_restoring, Style::non_restoring, Style::non_restoring,
                                   Style::restoring, Style::restoring, Style::tests_a_copy});
}

SearchPlan::Selector random_selector(const Operand& argument, bool has_top_bit, Choices& choices) {
    SearchPlan::Selector selector{.argument = argument,
                                  .is_negated = choices.one_in(3),
                                  .style = random_style(choices),
                                  .adds_bias_first = choices.one_in(2),
                                  .is_biased = !choices.one_in(6)};
    selector.word = selector.is_negated || choices.one_in(2) ? "held_" + argument : argument;
    if (has_top_bit && !choices.one_in(4)) {
        selector.sign = choices.one_in(3) ? SearchPlan::Sign::magnitude : SearchPlan::Sign::top_bit;
    }
    return selector;
}

std::array<Word, 32> random_weights(unsigned word_bits, Choices& choices) {
    const std::uint64_t kind = choices.below(10);
    const auto places = static_cast<unsigned>(choices.one_in(3) ? 0 : choices.below(word_bits));
    const Word field = low_bits(1 + static_cast<unsigned>(choices.below(word_bits)));
    const Word mask = choices.pick(std::array{~Word{0}, ~Word{0}, field, ~field, choices.any()});
    const Word scale = choices.pick(std::array{Word{1}, Word{1}, Word{1}, ~Word{0}, ~Word{0}, choices.any()});
    std::array<Word, 32> weights{};
    for (unsigned bit = 0; bit < word_bits; ++bit) {
        const Word power = Word{1} << bit;
        Word weight = 0;
        switch (kind) {
        case 0: weight = power << places; break;
        case 1: weight = Word{1} << (word_bits - 1 - bit) >> places; break; // reversal
        case 2: weight = 1; break;                                          // population count
        case 3: weight = choices.one_in(2) ? choices.any() : choices.below(5); break;
        case 4: weight = Word{1} << (bit + places) % word_bits; break;             // rotation
        case 5: weight = Word{1} << (bit ^ (word_bits - 8)); break;                // byte swap
        case 6: weight = (bit + 1 == word_bits ? -power : power) >> places; break; // arithmetic shift
        default: weight = power >> places; break;
        }
        weights[bit] = (mask & power) != 0 ? weight * scale : 0;
    }
    return weights;
}

SearchPlan::Sum random_sum(const Operand& word, unsigned word_bits, Choices& choices) {
    SearchPlan::Sum sum{choices.one_in(30) ? choices.pick(routine_words) : word,
                        random_weights(word_bits, choices)};
    if (!choices.one_in(6)) {
        const Word sign = Word{1} << (word_bits - 1);
        sum.start = choices.one_in(4)
                        ? choices.pick(std::array{Word{1}, ~Word{0}, sign, sign - 1, choices.any()})
                        : 0;
    }
    return sum;
}

void plan_steps(SearchPlan& plan, Choices& choices) {
    const unsigned bits = plan.top - plan.low + 1;
    // A second selector, or a division's trials, may start below the top.
    const unsigned second_top = plan.top - static_cast<unsigned>(choices.one_in(3) ? choices.below(bits) : 0);
    const bool has_second = plan.selectors.size() == 2;
    const bool has_digits = !has_second && plan.action != Action::divide && choices.one_in(4);
    const unsigned digit_bits = has_digits ? 2 + static_cast<unsigned>(choices.below(3)) : 1;
    for (unsigned left = bits; left > 0;) {
        const unsigned width = std::min(digit_bits, left);
        for (unsigned i = 0; i < width; ++i) {
            plan.steps.push_back({0, plan.low + --left, width, i == 0, i + 1 == width});
        }
        const unsigned bit = plan.low + left;
        if (has_second && bit <= second_top) {
            plan.steps.back().ends_digit = false;
            plan.steps.push_back({.selector = 1, .bit = bit, .starts_digit = false});
        } else if (plan.action == Action::divide && bit <= second_top) {
            plan.steps.push_back({.selector = SearchPlan::Step::trial, .bit = bit});
        }
    }
    plan.routine.argument_bits = {plan.top + 1, has_second ? second_top + 1 : plan.routine.argument_bits[1]};
}

/// Which way each step goes, as a bit for each.
Word outcomes_for(const SearchPlan& plan, const Arguments& arguments) {
    const Word quotient = arguments[0] / std::max<Word>(arguments[1], 1);
    Word outcomes = 0;
    for (std::size_t i = 0; i < plan.steps.size(); ++i) {
        const auto [selector, bit] = std::pair(plan.steps[i].selector, plan.steps[i].bit);
        const Word tested = selector == SearchPlan::Step::trial
                                ? quotient
                                : arguments.at(selector) - (plan.selectors[selector].is_biased ? 0 : 1);
        outcomes |= (tested >> bit & 1) << i;
    }
    return outcomes;
}

void plan_flaw(SearchPlan& plan, Choices& choices) {
    using Kind = SearchPlan::Flaw::Kind;
    Arguments arguments{};
    for (std::size_t i = 0; i < arguments.size(); ++i) {
        const unsigned bits = plan.routine.argument_bits[i];
        const Word mask = low_bits(choices.one_in(2) ? bits : 1 + static_cast<unsigned>(choices.below(bits)));
        const Word power = Word{1} << choices.below(bits);
        arguments[i] =
            choices.one_in(3) ? choices.pick(std::array{Word{0}, mask, power}) : choices.any() & mask;
    }
    const auto steps = static_cast<unsigned>(plan.steps.size());
    const auto at = static_cast<unsigned>(choices.below(steps));
    const Word step = Word{1} << at;
    const Word other = Word{1} << choices.below(steps);
    // One bit, neighbouring bits, two distant ones, all the bits so far, or a single value.
    const Word mask =
        choices.pick(std::array{step, step, step | step >> 1, step | step >> 1, step | step >> 2,
                                step | other, low_bits(at + 1), low_bits(steps), low_bits(steps)});
    const Kind kind =
        choices.pick(std::array{Kind::extra_code, Kind::extra_code, Kind::extra_code, Kind::wrong_weight,
                                Kind::wrong_weight, Kind::no_action, Kind::skips_a_step});
    plan.flaw = {kind, mask, outcomes_for(plan, arguments)};
    plan.routine.reach_flaw.push_back(arguments);
}

} // namespace

SearchPlan random_search_plan(unsigned word_bits, Choices& choices) {
    const auto below = [&](unsigned bound) { return static_cast<unsigned>(choices.below(bound)); };
    SearchPlan plan;
    plan.top = choices.one_in(2) ? word_bits - 2 : 3 + below(word_bits - 4);
    plan.low = choices.one_in(2) ? 0 : below(plan.top - 1);
    plan.action = choices.pick(std::array{Action::weights, Action::weights, Action::weights, Action::weights,
                                          Action::weights, Action::weights, Action::horner, Action::horner,
                                          Action::collect, Action::add_factor, Action::double_factor,
                                          Action::divide, Action::divide});
    plan.selectors.push_back(random_selector("a", plan.top == word_bits - 2, choices));
    if ((plan.action == Action::weights || plan.action == Action::collect) && choices.one_in(3)) {
        plan.selectors.push_back(random_selector("b", plan.top == word_bits - 2, choices));
        constexpr unsigned both = 0b1000;
        constexpr unsigned either = 0b1110;
        constexpr unsigned differ = 0b0110;
        plan.truth_table = choices.pick(std::array{both, both, either, differ, below(16)});
    }
    const unsigned sums =
        plan.action != Action::weights ? 1 : choices.pick(std::array{0U, 1U, 1U, 1U, 1U, 2U});
    for (unsigned i = 0; i < sums; ++i) {
        plan.sums.push_back(random_sum(i == 0 ? "sum" : "sum2", word_bits, choices));
    }
    plan.acts_on_zeros = choices.one_in(10);
    plan.routine.argument_bits[1] = word_bits;
    if (plan.action == Action::divide) {
        plan.doubles_quotient = choices.one_in(2);
        plan.trial_style = random_style(choices);
        plan.is_remainder_negated = choices.one_in(2);
        plan.routine.argument_bits[1] = 1 + below(word_bits - 1);
        for (unsigned bit = 0; bit < word_bits; ++bit) {
            plan.sums[0].weights[bit] = Word{1} << bit;
        }
    }
    plan_steps(plan, choices);

    plan.skips_leading_zeros = choices.one_in(4);
    // Without this, the leaves of a wide digit would each need a tree of their own.
    plan.restores_after_digit = plan.steps.front().digit_bits > 1 && !choices.one_in(4);
    plan.zero_check_interval = choices.one_in(6) ? choices.pick(std::array{1U, 4U, 8U}) : 0;
    plan.short_entry_interval = choices.one_in(4) ? choices.pick(std::array{4U, 8U, 8U, 16U}) : 0;
    plan.branches_on_sum = choices.one_in(4);
    plan.copied_tails = choices.one_in(4) ? below(30) : 0;
    if (!choices.one_in(3)) {
        plan_flaw(plan, choices);
    }
    return plan;
}

} // namespace minuend::test
