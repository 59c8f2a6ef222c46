#include "core/text/unicode.hpp"

#include "core/huge_pages.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <iterator>
#include <utf8.h>
#include <utility>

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

// UTF-16 is decoded here because utfcpp throws on each bad code unit, which takes minutes on a binary file.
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
    std::string text;
    const std::size_t truncated = bytes.size() - append_decoded(text, bytes, width, order);
    for (std::size_t at = 0; at < truncated; at += width) {
        append_utf8(text, replacement_character);
    }
    return text;
}

/// Detects UTF-16 without a byte-order mark, by the zero high bytes of its ASCII characters.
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
          Encoding{byte_order_mark::utf16_little, 2, std::endian::little},
          Encoding{byte_order_mark::utf16_big, 2, std::endian::big}}) {
        if (bytes.starts_with(mark)) {
            return decode_wide(bytes.substr(mark.size()), width, order);
        }
    }
    if (const bool is_little = looks_like_utf16(bytes, 1); is_little || looks_like_utf16(bytes, 0)) {
        return decode_wide(bytes, 2, is_little ? std::endian::little : std::endian::big);
    }
    while (bytes.starts_with(byte_order_mark::utf8)) {
        bytes.remove_prefix(byte_order_mark::utf8.size());
    }
    std::string text;
    text.reserve(bytes.size());
    prefer_huge_pages(reinterpret_cast<const std::uint8_t*>(text.data()), bytes.size());
    text = bytes;
    return text;
}

std::string change_case(std::string_view text, char from, char to) {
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
    const char32_t second = code_unit(bytes.substr(2), 2, order);
    return is_trail_surrogate(second) ? Character{0x10000 + ((first & 0x3FF) << 10 | (second & 0x3FF)), 4}
                                      : Character{replacement_character, 2};
}

std::size_t append_decoded(std::string& text, std::string_view bytes, std::size_t width, std::endian order) {
    const auto first = width == 2 ? first_utf16_character : first_utf32_character;
    std::size_t at = 0;
    for (Character next; (next = first(bytes.substr(at), order)).bytes != 0; at += next.bytes) {
        append_utf8(text, next.code);
    }
    return at;
}

void normalise_line_ends(std::string& text, std::size_t start, bool& after_return) {
    std::size_t kept = after_return ? start : std::min(text.find('\r', start), text.size());
    for (const char byte : std::string_view(text).substr(kept)) {
        if (!std::exchange(after_return, byte == '\r') || byte != '\n') {
            text[kept++] = byte == '\r' ? '\n' : byte;
        }
    }
    text.resize(kept);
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
    return change_case(text, 'A', 'a');
}

std::string upper_case(std::string_view text) {
    return change_case(text, 'a', 'A');
}

std::string to_narrow_text(std::string_view bytes) {
    std::string text = decode_by_mark(bytes);
    bool after_return = false;
    normalise_line_ends(text, 0, after_return);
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
