#pragma once

#include "machines/subleq/jit/passes/search/automaton.hpp"

namespace minuend::subleq::jit {

struct SearchPlan {
    AutomatonRequest request;
    Automaton automaton;
};

/// Chooses what to assume of the words at a search's start, and where to end it, so that its automaton
/// decides about `shape.levels` branches and has few ends. Empty if it decides too few. With `is_greedy`, it
/// must also assume something of the word that would end it.
std::optional<SearchPlan> plan_search(StepDecoder& decoder, Word32 pc, const SearchShape& shape,
                                      const std::vector<Selector>& selectors, const Hints& hints,
                                      bool is_greedy);

} // namespace minuend::subleq::jit
