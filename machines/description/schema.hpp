#pragma once

#include "core/registry.hpp"

#include <string>
#include <vector>

namespace minuend {

/// A JSON Schema (draft 7) for files whose top level has these keys.
std::string json_schema(const std::string& title, const std::vector<Key>& keys);
/// A JSON Schema for descriptions made of the registry's parts.
std::string description_schema(const Registry& registry);

} // namespace minuend
