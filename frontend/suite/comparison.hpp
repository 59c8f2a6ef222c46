#pragma once

#include "core/picture.hpp"

#include <string>
#include <string_view>

namespace minuend::suite {

/// In double quotes, with escapes; valid YAML for the same text if the bytes are UTF-8.
std::string quote_text(std::string_view bytes);
/// Where two texts first differ, and that line of each.
std::string describe_text_difference(std::string_view wanted, std::string_view got);

struct PictureDifference {
    Picture picture; ///< what was got, dimmed, with the pixels that differ in magenta
    std::string summary;
};

PictureDifference compare_pictures(const Picture& wanted, const Picture& got);

} // namespace minuend::suite
