#pragma once

#include "frontend/soup/options.hpp"
#include "machines/soup/checkpoint.hpp"

namespace minuend::soup {

/// What an Experiment starts from.
struct Setup {
    Checkpoint start;
    Bytes plant;
};

/// Reads the files that the options name, and lays the flags over the checkpoint or the defaults.
Setup prepare_setup(const Registry& registry, const Options& options);

} // namespace minuend::soup
