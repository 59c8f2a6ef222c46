#pragma once

#include "machines/soup/vector_routines.hpp"

namespace minuend::soup {

std::unique_ptr<Kernel> make_tuned_kernel(Dialect dialect, const VectorRoutines& routines);

} // namespace minuend::soup
