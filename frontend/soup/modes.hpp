#pragma once

#include "frontend/soup/initial_state.hpp"

namespace minuend::soup {

// The two modes of `minuend soup`. Each returns the exit status.

/// Runs one soup, with its window and its output files.
int run_single(const Options& options, InitialState initial);
/// Runs each seed at each mutation rate, skipping the runs that the summary has. MPI ranks share the runs.
int run_sweep(const Options& options, const InitialState& initial);

} // namespace minuend::soup
