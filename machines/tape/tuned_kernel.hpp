#pragma once

#include "machines/tape/vector_routines.hpp"

namespace minuend::tape {

std::unique_ptr<Kernel> make_tuned_kernel(Dialect dialect, const VectorRoutines& routines);

} // namespace minuend::tape
