#pragma once

#include "core/registry.hpp"

namespace minuend {

/// Finished warnings about a program that has loaded, but may not be what was meant; or "".
std::string warnings_about(const Registry& registry, const Description& description, const Program& program);

} // namespace minuend
