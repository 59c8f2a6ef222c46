#pragma once

#include "machines/subleq/jit/cache/table_pool.hpp"
#include "machines/subleq/jit/passes/search/effects.hpp"

namespace minuend::subleq::jit {

/// How many levels lie from the first that any of the functions tests to the last.
unsigned levels_spanned(const Diagrams& diagrams, std::span<const Diagram> functions);

/// Computes functions that have no closed form by table loads, about eight bits at a time. `words` has the
/// value of each selector, less its `low`. Empty if the tables would be too large.
std::optional<std::vector<Linear>> tabulate(const Diagrams& diagrams, std::span<const Diagram> functions,
                                            std::span<const SelectorBit> order, std::span<const Linear> words,
                                            Values& values, TablePool& pool);

} // namespace minuend::subleq::jit
