#pragma once

#include "core/source.hpp"
#include "core/types.hpp"

namespace minuend {

// Images written as text. Items are separated by blanks, commas or line ends, and `#` starts a comment.

/// A word for each decimal number, signed or not, as little-endian bytes.
Bytes parse_decimal_image(const Source& source, unsigned word_bits);
/// A byte for each two hexadecimal digits. A group of digits may start with `0x`.
Bytes parse_hex_image(const Source& source);

} // namespace minuend
