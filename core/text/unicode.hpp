#pragma once

#include <bit>
#include <cstddef>
#include <string>
#include <string_view>

namespace minuend {

namespace byte_order_mark {
inline constexpr std::string_view utf8 = "\xEF\xBB\xBF", utf16_little = "\xFF\xFE", utf16_big = "\xFE\xFF";
} // namespace byte_order_mark

struct Character {
    char32_t code = 0;
    std::size_t bytes = 0; ///< 0 if the text is empty or does not start with well-formed UTF-8
};

Character first_character(std::string_view text);
/// An unpaired surrogate gives U+FFFD. The result's `bytes` is 0 if the character is incomplete.
Character first_utf16_character(std::string_view bytes, std::endian order);
/// Appends, as UTF-8, the complete characters at the start of UTF-16 (`width` 2) or UTF-32 (`width` 4) text.
/// Returns how many bytes they took.
std::size_t append_decoded(std::string& text, std::string_view bytes, std::size_t width, std::endian order);
/// Turns CR and CRLF into LF from `start` on. `after_return` carries a CRLF over from one call to the next.
void normalise_line_ends(std::string& text, std::size_t start, bool& after_return);
void append_utf8(std::string& text, char32_t code);

bool is_utf8(std::string_view bytes);

/// Whether the text starts with a curly quote or an invisible blank, which look like ASCII characters.
bool starts_with_look_alike(std::string_view text);

/// Changes only the ASCII letters.
std::string lower_case(std::string_view text);
std::string upper_case(std::string_view text);

/// A file's text with LF line ends and no byte-order mark. UTF-16 and UTF-32 become UTF-8; the bytes of any
/// other encoding stay as they are.
std::string to_narrow_text(std::string_view bytes);
/// Bytes that are not valid UTF-8 are decoded as Windows-1252, a superset of Latin-1.
std::string to_utf8(std::string narrow);

} // namespace minuend
