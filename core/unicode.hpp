#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace minuend {

struct Character {
    char32_t code = 0;
    std::size_t bytes = 0; ///< 0 if the text is empty or does not start with well-formed UTF-8
};

Character first_character(std::string_view utf8);
void append_utf8(std::string& text, char32_t code);

/// Text as UTF-8, from UTF-8, UTF-16 or UTF-32 with or without a byte-order mark. Bytes that are not
/// UTF-8 are taken as Windows-1252, the superset of Latin-1 that editors really write.
std::string decode_text(std::string_view bytes);

} // namespace minuend
