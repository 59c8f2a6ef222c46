#include "core/unicode.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

namespace minuend {
namespace {

using namespace std::string_view_literals;

constexpr char32_t replacement_character = 0xFFFD;

bool is_scalar_value(char32_t code) {
    return code < 0xD800 || (code > 0xDFFF && code <= 0x10FFFF);
}

char32_t from_windows_1252(std::uint8_t byte) {
    constexpr std::array<char16_t, 32> from_0x80{
        0x20AC, 0x81,   0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x8D,   0x017D, 0x8F,   0x90,   0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x9D,   0x017E, 0x0178};
    return byte >= 0x80 && byte < 0xA0 ? from_0x80[byte - 0x80] : byte;
}

std::string decode_wide(std::string_view bytes, std::size_t width, std::endian order) {
    const std::size_t units = bytes.size() / width;
    const auto unit = [&](std::size_t index) {
        char32_t value = 0;
        for (std::size_t byte = 0; byte < width; ++byte) {
            const std::size_t offset = order == std::endian::big ? byte : width - 1 - byte;
            value = value << 8 | static_cast<std::uint8_t>(bytes[index * width + offset]);
        }
        return value;
    };
    std::string text;
    for (std::size_t index = 0; index < units; ++index) {
        char32_t code = unit(index);
        if (code >> 10 == 0xD800 >> 10 && index + 1 < units && unit(index + 1) >> 10 == 0xDC00 >> 10) {
            code = 0x10000 + ((code & 0x3FF) << 10 | (unit(++index) & 0x3FF));
        }
        append_utf8(text, is_scalar_value(code) ? code : replacement_character);
    }
    if (bytes.size() % width != 0) {
        append_utf8(text, replacement_character);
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
    return std::string(bytes);
}

void normalise_line_ends(std::string& text) {
    std::size_t kept = 0;
    bool after_return = false;
    for (const char byte : text) {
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

Character first_character(std::string_view utf8) {
    if (utf8.empty()) {
        return {};
    }
    const auto lead = static_cast<std::uint8_t>(utf8[0]);
    const auto length = static_cast<std::size_t>(std::countl_one(lead));
    if (length == 0) {
        return {lead, 1};
    }
    if (length == 1 || length > 4 || length > utf8.size()) {
        return {};
    }
    char32_t code = lead & (0x7F >> length);
    for (const char next : utf8.substr(1, length - 1)) {
        if ((next & 0xC0) != 0x80) {
            return {};
        }
        code = code << 6 | (next & 0x3F);
    }
    constexpr std::array<char32_t, 5> smallest{0, 0, 0x80, 0x800, 0x10000};
    return code >= smallest[length] && is_scalar_value(code) ? Character{code, length} : Character{};
}

void append_utf8(std::string& text, char32_t code) {
    if (code < 0x80) {
        text += static_cast<char>(code);
        return;
    }
    int trailing = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    text += static_cast<char>(0xFF80 >> trailing | code >> 6 * trailing);
    while (trailing-- > 0) {
        text += static_cast<char>(0x80 | (code >> 6 * trailing & 0x3F));
    }
}

bool is_utf8(std::string_view bytes) {
    while (const std::size_t length = first_character(bytes).bytes) {
        bytes.remove_prefix(length);
    }
    return bytes.empty();
}

bool starts_with_look_alike(std::string_view utf8) {
    const char32_t code = first_character(utf8).code;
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
    const std::string_view bytes = narrow;
    std::string text;
    std::size_t copied = 0;
    for (std::size_t at = 0; at < bytes.size();) {
        const auto byte = static_cast<std::uint8_t>(bytes[at]);
        const std::size_t length = byte < 0x80 ? 1 : first_character(bytes.substr(at)).bytes;
        if (length == 0) {
            text += bytes.substr(copied, at - copied);
            append_utf8(text, from_windows_1252(byte));
            copied = at + 1;
        }
        at += std::max<std::size_t>(length, 1);
    }
    if (copied == 0) {
        return narrow;
    }
    text += bytes.substr(copied);
    return text;
}

} // namespace minuend
