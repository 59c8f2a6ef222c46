#pragma once

#include "core/registry.hpp"

#include <string>

namespace minuend {

/// Every key of every CPU and device, as a page of Markdown.
std::string key_reference(const Registry& registry);

} // namespace minuend
