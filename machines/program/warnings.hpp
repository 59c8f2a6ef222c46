#pragma once

#include "core/registry.hpp"

namespace minuend {

/// Formatted warnings about a program that has loaded but is probably a mistake; or "".
std::string warnings_about(const Registry& registry, const Description& description, const Program& program);

} // namespace minuend
