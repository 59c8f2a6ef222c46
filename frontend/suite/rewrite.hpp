#pragma once

#include "core/document.hpp"

#include <string>
#include <vector>

namespace minuend::suite {

/// A new value for one node of a document.
struct Replacement {
    const Node* node = nullptr;
    const Node* parent = nullptr;
    std::string value;
    bool is_text = false; ///< a string to quote; otherwise YAML on one line
};

/// The document's text with those values changed, and all else, comments included, as it was.
/// Throws SourceError if the result would not read back as exactly that.
std::string rewrite_values(const Source& source, const Node& document,
                           const std::vector<Replacement>& replacements);

} // namespace minuend::suite
