#pragma once

#include "core/program.hpp"
#include "machines/subleq/asm/layout.hpp"

namespace minuend::esi {

/// Chooses addresses, joins the inputs' symbols, fills in what waited for them, and adds the boot area.
Program link(Module& module);
/// The same for a module whose sections all have their addresses.
Program link(Module& module, const Layout& layout);

} // namespace minuend::esi
