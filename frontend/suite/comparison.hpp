#pragma once

#include "core/picture.hpp"

#include <string>
#include <string_view>

namespace minuend::suite {

/// In double quotes, with escapes; valid YAML for the same text if the bytes are UTF-8.
std::string quote_text(std::string_view bytes);
/// Where two texts first differ, and that line of each.
std::string describe_text_difference(std::string_view wanted, std::string_view got);

/// Returns `got`, dimmed and with the differing pixels in magenta, and a summary.
std::pair<Picture, std::string> compare_pictures(const Picture& wanted, const Picture& got);

} // namespace minuend::suite
