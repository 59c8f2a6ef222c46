#pragma once

#include "core/source.hpp"
#include "machines/soup/config.hpp"

namespace minuend::soup {

/// Reads an interaction pattern: decimal program numbers, two to an edge, with `#` comments.
/// Throws SourceError.
std::vector<Edge> parse_pattern(const Source& source, std::uint64_t programs);

} // namespace minuend::soup
