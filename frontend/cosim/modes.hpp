#pragma once

#include "frontend/cosim/options.hpp"

namespace minuend {

// The two things that `minuend cosim` does. Each returns the exit status.

int cosim_program(const Registry& registry, const CosimOptions& options);
int cosim_random(const Registry& registry, const CosimOptions& options);

} // namespace minuend
