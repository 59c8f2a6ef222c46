#pragma once

#include "core/types.hpp"

#include <span>
#include <string>

namespace minuend {

/// What a file seems to be if it is no raw image, and what to do about it: "C source; name it .c ...". Empty
/// if nothing suggests that. Any bytes may be an image, so this is never a reason to refuse one.
std::string guess_file_kind(std::span<const std::uint8_t> bytes);

} // namespace minuend
