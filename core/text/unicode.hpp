#pragma once

#include <bit>
#include <cstddef>
#include <string>
#include <string_view>

namespace minuend {

struct Character {
    char32_t code = 0;
    std::size_t bytes = 0; ///< 0 if the text is empty or does not start with well-formed UTF-8
};

Character first_character(std::string_view text);
/// A surrogate without its partner gives U+FFFD. `bytes` is 0 if more of them are needed to tell.
Character first_utf16_character(std::string_view bytes, std::endian order);
void append_utf8(std::string& text, char32_t code);

bool is_utf8(std::string_view bytes);

/// Whether text starts with a curly quote or an invisible blank, which pass for their ASCII twins.
bool starts_with_look_alike(std::string_view text);

/// Changes only the ASCII letters.
std::string lower_case(std::string_view text);
std::string upper_case(std::string_view text);

/// A saved text with LF line ends and no byte-order mark. UTF-16 and UTF-32 become UTF-8; the bytes of any
/// other encoding stay as they are.
std::string to_narrow_text(std::string_view bytes);
/// Bytes that are not UTF-8 are taken as Windows-1252, the superset of Latin-1 that editors really write.
std::string to_utf8(std::string narrow);

} // namespace minuend
