#include "core/text/unicode.hpp"

#include "core/huge_pages.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <iterator>
#include <utf8.h>

namespace minuend {
namespace {

using namespace std::string_view_literals;

constexpr char32_t replacement_character = 0xFFFD;

char32_t from_windows_1252(std::uint8_t byte) {
    constexpr std::array<char16_t, 32> from_0x80{
        0x20AC, 0x81,   0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x8D,   0x017D, 0x8F,   0x90,   0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x9D,   0x017E, 0x0178};
    return byte >= 0x80 && byte < 0xA0 ? from_0x80[byte - 0x80] : byte;
}

/// The number in the first `width` bytes.
char32_t code_unit(std::string_view bytes, std::size_t width, std::endian order) {
    char32_t value = 0;
    for (std::size_t byte = 0; byte < width; ++byte) {
        value = value << 8 |
                static_cast<std::uint8_t>(bytes[order == std::endian::big ? byte : width - 1 - byte]);
    }
    return value;
}

// utfcpp reports a bad code unit only by throwing, which would take minutes on a large binary file.
bool is_lead_surrogate(char32_t unit) {
    return unit >= 0xD800 && unit < 0xDC00;
}

bool is_trail_surrogate(char32_t unit) {
    return unit >= 0xDC00 && unit < 0xE000;
}

char32_t or_replacement(char32_t code) {
    return is_lead_surrogate(code) || is_trail_surrogate(code) || code > 0x10FFFF ? replacement_character
                                                                                  : code;
}

Character first_utf32_character(std::string_view bytes, std::endian order) {
    return bytes.size() < 4 ? Character{} : Character{or_replacement(code_unit(bytes, 4, order)), 4};
}

std::string decode_wide(std::string_view bytes, std::size_t width, std::endian order) {
    const auto first = width == 2 ? first_utf16_character : first_utf32_character;
    std::string text;
    while (!bytes.empty()) {
        const Character next = first(bytes, order);
        append_utf8(text, next.bytes != 0 ? next.code : replacement_character);
        bytes.remove_prefix(next.bytes != 0 ? next.bytes : std::min(width, bytes.size()));
    }
    return text;
}

/// Unmarked UTF-16 shows itself by the zero halves of its ASCII characters.
bool looks_like_utf16(std::string_view bytes, std::size_t high_half) {
    const std::size_t units = std::min<std::size_t>(bytes.size() / 2, 512);
    std::size_t ascii = 0;
    for (std::size_t unit = 0; unit < units; ++unit) {
        ascii += bytes[2 * unit + high_half] == 0 && bytes[2 * unit + 1 - high_half] != 0 ? 1 : 0;
    }
    return bytes.size() % 2 == 0 && 2 * ascii > units;
}

std::string decode_by_mark(std::string_view bytes) {
    struct Encoding {
        std::string_view mark;
        std::size_t width;
        std::endian order;
    };
    for (const auto& [mark, width, order] :
         {Encoding{"\xFF\xFE\0\0"sv, 4, std::endian::little}, Encoding{"\0\0\xFE\xFF"sv, 4, std::endian::big},
          Encoding{"\xFF\xFE", 2, std::endian::little}, Encoding{"\xFE\xFF", 2, std::endian::big}}) {
        if (bytes.starts_with(mark)) {
            return decode_wide(bytes.substr(mark.size()), width, order);
        }
    }
    if (looks_like_utf16(bytes, 1)) {
        return decode_wide(bytes, 2, std::endian::little);
    }
    if (looks_like_utf16(bytes, 0)) {
        return decode_wide(bytes, 2, std::endian::big);
    }
    constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";
    while (bytes.starts_with(utf8_mark)) {
        bytes.remove_prefix(utf8_mark.size());
    }
    std::string text;
    text.reserve(bytes.size());
    prefer_huge_pages(reinterpret_cast<const std::uint8_t*>(text.data()), bytes.size());
    text = bytes;
    return text;
}

void normalise_line_ends(std::string& text) {
    std::size_t kept = std::min(text.find('\r'), text.size());
    bool after_return = false;
    for (const char byte : std::string_view(text).substr(kept)) {
        if (byte != '\n' || !after_return) {
            text[kept++] = byte == '\r' ? '\n' : byte;
        }
        after_return = byte == '\r';
    }
    text.resize(kept);
}

std::string with_letters_moved(std::string_view text, char from, char to) {
    constexpr int letters = 26;
    std::string moved(text);
    for (char& letter : moved) {
        if (letter >= from && letter < from + letters) {
            letter = static_cast<char>(letter - from + to);
        }
    }
    return moved;
}

} // namespace

Character first_character(std::string_view text) {
    constexpr std::size_t longest = 4;
    const char* next = text.data();
    if (utf8::find_invalid(next, next + std::min(text.size(), longest)) == next) {
        return {};
    }
    const char32_t code = utf8::unchecked::next(next);
    return {code, static_cast<std::size_t>(next - text.data())};
}

Character first_utf16_character(std::string_view bytes, std::endian order) {
    if (bytes.size() < 2) {
        return {};
    }
    const char32_t first = code_unit(bytes, 2, order);
    if (!is_lead_surrogate(first)) {
        return {or_replacement(first), 2};
    }
    if (bytes.size() < 4) {
        return {};
    }
    const std::array pair{static_cast<char16_t>(first),
                          static_cast<char16_t>(code_unit(bytes.substr(2), 2, order))};
    if (!is_trail_surrogate(pair[1])) {
        return {replacement_character, 2};
    }
    std::string joined;
    utf8::utf16to8(pair.begin(), pair.end(), std::back_inserter(joined));
    return {first_character(joined).code, 4};
}

void append_utf8(std::string& text, char32_t code) {
    utf8::unchecked::append(code, std::back_inserter(text));
}

bool is_utf8(std::string_view bytes) {
    return utf8::is_valid(bytes.begin(), bytes.end());
}

bool starts_with_look_alike(std::string_view text) {
    const char32_t code = first_character(text).code;
    return code == 0xA0 || code == 0xFEFF || (code >= 0x2018 && code <= 0x201F);
}

std::string lower_case(std::string_view text) {
    return with_letters_moved(text, 'A', 'a');
}

std::string upper_case(std::string_view text) {
    return with_letters_moved(text, 'a', 'A');
}

std::string to_narrow_text(std::string_view bytes) {
    std::string text = decode_by_mark(bytes);
    normalise_line_ends(text);
    return text;
}

std::string to_utf8(std::string narrow) {
    const char* next = narrow.data();
    const char* end = next + narrow.size();
    const char* invalid = utf8::find_invalid(next, end);
    if (invalid == end) {
        return narrow;
    }
    std::string text;
    for (; invalid != end; next = invalid + 1, invalid = utf8::find_invalid(next, end)) {
        text.append(next, invalid);
        append_utf8(text, from_windows_1252(static_cast<std::uint8_t>(*invalid)));
    }
    text.append(next, end);
    return text;
}

} // namespace minuend
