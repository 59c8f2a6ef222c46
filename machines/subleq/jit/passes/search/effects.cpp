#include "machines/subleq/jit/passes/search/effects.hpp"

namespace minuend::subleq::jit {

namespace {

using Sum = SearchEffects::Sum;

/// Rewrites a sum over the words after a transition as one over the words before it.
Sum before(Diagrams& diagrams, const Automaton::Transition& transition, const Sum& after) {
    Sum sum = after;
    for (const auto& change : transition.changes) {
        sum[change.first] = {};
    }
    for (const auto& [slot, form] : transition.changes) {
        if (after[slot] == Diagram{}) {
            continue;
        }
        for (unsigned from = 0; from < Automaton::max_words; ++from) {
            sum[from] = form[from] != 0 ? diagrams.add(sum[from], after[slot], form[from]) : sum[from];
        }
        sum.back() = diagrams.add(sum.back(), after[slot], form.back());
    }
    return sum;
}

/// One effect of the whole search, from its value at each end and what each transition adds to it.
Sum compose(Diagrams& diagrams, const Automaton& automaton, auto at_end, auto added_by) {
    std::vector<Sum> sums;
    for (const Automaton::End& end : automaton.ends) {
        sums.push_back(at_end(end));
    }
    const auto through = [&](const Automaton::Transition& transition) {
        Sum sum = before(diagrams, transition, sums[transition.to]);
        sum.back().constant += added_by(transition);
        return sum;
    };
    for (auto level = static_cast<unsigned>(automaton.levels.size()); level-- > 0;) {
        std::vector<Sum> earlier;
        earlier.reserve(automaton.levels[level].size());
        for (const auto& transitions : automaton.levels[level]) {
            Sum& sum = earlier.emplace_back(through(transitions[0]));
            const Sum if_set = through(transitions[1]);
            for (unsigned i = 0; i < sum.size(); ++i) {
                sum[i] = sum[i] != if_set[i] ? diagrams.choose(level, sum[i], if_set[i]) : sum[i];
            }
        }
        sums = std::move(earlier);
    }
    return through(automaton.first);
}

} // namespace

std::optional<SearchEffects> effects_of(const Automaton& automaton, std::size_t words, Diagrams& diagrams) {
    using Transition = Automaton::Transition;
    SearchEffects effects;
    const auto zero = [](const Automaton::End&) { return Sum{}; };
    const auto nothing = [](const Transition&) { return Word32{0}; };
    for (unsigned slot = 0; slot < words; ++slot) {
        Sum own{};
        own[slot].constant = 1;
        effects.words.push_back(compose(
            diagrams, automaton, [&](const Automaton::End&) { return own; }, nothing));
    }
    const auto end_pc = [](const Automaton::End& end) {
        Sum sum{};
        sum.back().constant = end.pc;
        return sum;
    };
    effects.cost = compose(diagrams, automaton, zero, [](const Transition& t) { return t.cost; }).back();
    effects.positives =
        compose(diagrams, automaton, zero, [](const Transition& t) { return t.positives; }).back();
    effects.end_pc = compose(diagrams, automaton, end_pc, nothing).back();
    return diagrams.has_overflowed() ? std::nullopt : std::optional(std::move(effects));
}

} // namespace minuend::subleq::jit
