#pragma once

#include "core/source.hpp"

#include <string>
#include <string_view>
#include <vector>

namespace minuend {

/// A YAML value with its source location.
struct Node {
    enum class Kind { null, scalar, list, map };

    Kind kind = Kind::null;
    std::string text;        ///< of a scalar
    bool quoted = false;     ///< a quoted or block scalar is text, whatever it looks like
    std::vector<Node> items; ///< of a list or a map, in file order
    std::string key;         ///< of a map's item
    Location key_location;
    Location location;

    /// The item of a map with this key, or null.
    const Node* find(std::string_view name) const;
};

/// Parses one YAML document. Repeated keys, and nesting or alias expansion past the limits, are errors.
Node parse_yaml(const Source& source);
std::string to_yaml(const Node& node);

} // namespace minuend
