#pragma once

#include "core/registry.hpp"

namespace minuend {

/// Every device, CPU, engine and language of devices/ and machines/.
Registry builtin_registry();

/// Gives SUBLEQ's `interp` and `jit` a list of switches, such as "no-tables,stats". A bad list is an Error
/// when one of the two is chosen, and the message calls the list `origin`.
void set_jit_switches(Registry& registry, const std::string& list,
                      const std::string& origin = "the JIT's switches");

} // namespace minuend
