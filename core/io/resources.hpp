#pragma once

#include <span>
#include <string_view>

namespace minuend {

/// A file compiled into the binary. Every reader opens it as `builtin:` followed by its name.
struct Resource {
    std::string_view name; ///< as in the source tree: "configs/esi.yaml"
    std::string_view bytes;
};

inline constexpr std::string_view builtin_prefix = "builtin:";

std::span<const Resource> resources();

} // namespace minuend
