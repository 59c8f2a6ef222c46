#pragma once

#include "frontend/soup/setup.hpp"

namespace minuend::soup {

/// Runs each seed at each mutation rate, but for those that the summary has already. Under an MPI launcher
/// the ranks share the runs. Returns the exit status.
int run_sweep(const Options& options, const Setup& setup);

} // namespace minuend::soup
