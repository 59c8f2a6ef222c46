#pragma once

#include "machines/evochora/language/declarations.hpp"
#include "machines/evochora/language/layout.hpp"

namespace minuend::evochora {

/// Turns expanded lines, whose declarations are sound, into cells. Labels are left for Layout::link().
Layout encode(const std::vector<Line>& lines, const Definitions& definitions,
              const Declarations& declarations, unsigned axes, Diagnostics& diagnostics);

} // namespace minuend::evochora
