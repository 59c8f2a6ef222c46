#pragma once

#include "machines/subleq/jit/passes/search/automaton.hpp"
#include "machines/subleq/jit/passes/search/diagram.hpp"

namespace minuend::subleq::jit {

/// All that a search does, as functions of its selectors' bits. A diagram's levels are the automaton's.
struct SearchEffects {
    /// A factor for each word's start value, and last a term to add.
    using Sum = std::array<Diagram, Automaton::max_words + 1>;

    std::vector<Sum> words; ///< the final value in each slot
    Diagram cost;
    Diagram positives;
    Diagram end_pc;

    void for_each(auto visit) {
        for (Sum& sum : words) {
            std::ranges::for_each(sum, visit);
        }
        visit(cost);
        visit(positives);
        visit(end_pc);
    }
};

/// Composes the automaton's transitions, from the last level back to the first. Empty if the diagrams grow
/// too large.
std::optional<SearchEffects> effects_of(const Automaton& automaton, std::size_t words, Diagrams& diagrams);

} // namespace minuend::subleq::jit
