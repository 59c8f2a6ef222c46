#pragma once

#include "core/registry.hpp"

namespace minuend {

/// Every device, CPU, engine and language of devices/ and machines/.
Registry builtin_registry();

} // namespace minuend
