#pragma once

#include "core/types.hpp"

#include <span>
#include <string>

namespace minuend {

/// Guesses the type of a file that does not look like a raw image, with advice: "C source; name it .c ...".
/// Empty if there is no guess. Any bytes can be an image, so a guess must not be the reason to refuse one.
std::string guess_file_kind(std::span<const std::uint8_t> bytes);

} // namespace minuend
