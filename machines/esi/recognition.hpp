#pragma once

#include "core/registry.hpp"

namespace minuend {

/// Registers ESI's file extensions, and the recognisers of the marks in its images.
void add_esi_recognition(Registry& registry);

} // namespace minuend
