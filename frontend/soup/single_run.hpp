#pragma once

#include "frontend/soup/setup.hpp"

namespace minuend::soup {

/// Runs one soup, with its window and its files. Returns the exit status.
int run_single(const Options& options, Setup setup);

} // namespace minuend::soup
