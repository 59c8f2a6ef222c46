#pragma once

#include "core/registry.hpp"

#include <string>
#include <vector>

namespace minuend {

/// Reads a built-in description by name, or a YAML file, and applies `KEY=VALUE` overrides.
Description load_description(const Registry& registry, const std::string& name_or_path,
                             const std::vector<std::string>& overrides = {});
Description parse_description(const Registry& registry, const Source& source,
                              const std::vector<std::string>& overrides = {});
std::vector<std::string> builtin_description_names();

} // namespace minuend
