#pragma once

#include "core/program.hpp"
#include "machines/esi/module.hpp"

namespace minuend::esi {

/// Chooses addresses, joins the inputs' symbols, fills in what waited for them, and adds the boot area.
Program link(Module& module);

} // namespace minuend::esi
