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

} // namespace minuend::soup
