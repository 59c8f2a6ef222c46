#pragma once

#include "core/picture.hpp"

#include <string_view>

namespace minuend {

inline constexpr std::uint32_t text_box_ink = 0xF4F0D8;

/// Draws text in the demo's font on a translucent box, as 0xAARRGGBB pixels. Lines wrap so that the box
/// fits `max_width`. A character that the font lacks is drawn as `?`.
Picture draw_text_box(std::string_view text, std::uint32_t max_width);

} // namespace minuend
