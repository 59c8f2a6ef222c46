#pragma once

#include "frontend/score/judge.hpp"

namespace minuend::sic1 {

/// A puzzle's task, with its standard set as the example.
std::string explain_puzzle(const Puzzle& puzzle);
/// What went wrong, on which input, and at which line of the solution.
std::string explain_failure(const Puzzle& puzzle, const TestSet& set, const Trial& trial,
                            const Program& solution);

} // namespace minuend::sic1
