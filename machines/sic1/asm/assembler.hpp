#pragma once

#include "core/program.hpp"

#include <vector>

namespace minuend::sic1 {

/// Assembles the sources as one text. Symbols keep their `@`. Throws a SourceError with all the errors.
Program assemble(const std::vector<Source>& sources, bool with_listing = false);

} // namespace minuend::sic1
