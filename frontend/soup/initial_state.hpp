#pragma once

#include "frontend/soup/options.hpp"
#include "machines/soup/checkpoint.hpp"

namespace minuend::soup {

/// What an Experiment starts from.
struct InitialState {
    Checkpoint start;
    Bytes plant;
};

/// Reads the files that the options name, and applies the flags to the checkpoint or the defaults.
InitialState load_initial_state(const Registry& registry, const Options& options);

// The two modes of `minuend soup`. Each returns the exit status.

/// Runs one soup, with its window and its output files.
int run_single(const Options& options, InitialState initial);
/// Runs each seed at each mutation rate, skipping the runs that the summary has. MPI ranks share the runs.
int run_sweep(const Options& options, const InitialState& initial);

} // namespace minuend::soup
