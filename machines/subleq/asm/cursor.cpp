#include "machines/subleq/asm/cursor.hpp"

#include "core/diagnostics.hpp"

#include <charconv>
#include <fmt/core.h>

namespace minuend::esi {

std::string_view trim(std::string_view text) {
    text = Cursor(text).rest();
    while (!text.empty() && is_blank(text.back())) {
        text.remove_suffix(1);
    }
    return text;
}

std::size_t literal_length(std::string_view text) {
    if (text.starts_with('\'')) {
        const std::size_t closing = text.substr(1).starts_with('\\') ? 3 : 2;
        return closing < text.size() && text[closing] == '\'' && text[closing - 1] != '\n' ? closing + 1 : 0;
    }
    if (!text.starts_with('"')) {
        return 0;
    }
    bool escaped = false;
    for (std::size_t index = 1; index < text.size() && text[index] != '\n'; ++index) {
        if (text[index] == '"' && !escaped) {
            return index + 1;
        }
        escaped = text[index] == '\\' && !escaped;
    }
    return 0;
}

bool Cursor::accept(char wanted) {
    if (!rest().starts_with(wanted)) {
        return false;
    }
    skip(1);
    return true;
}

void Cursor::expect(char wanted) {
    if (!accept(wanted)) {
        fail_expecting(fmt::format("'{}'", wanted));
    }
}

void Cursor::expect_end() {
    if (!at_end()) {
        fail_expecting("the end of the statement");
    }
}

std::string_view Cursor::word() {
    const std::string_view text = rest();
    std::size_t length = 0;
    while (length < text.size() && is_name_part(text[length])) {
        ++length;
    }
    skip(length);
    return text.substr(0, length);
}

std::string_view Cursor::name(std::string_view what) {
    if (!is_name_part(peek()) || is_digit(peek())) {
        fail_expecting(what);
    }
    return word();
}

std::string Cursor::string() {
    if (peek() != '"') {
        fail_expecting("a string in double quotes");
    }
    const std::size_t length = literal_length(text_);
    if (length == 0) {
        throw Mistake("this string has no closing quote", place());
    }
    Cursor inside(text_.substr(1, length - 2));
    skip(length);
    std::string value;
    while (!inside.text_.empty()) {
        const char next = inside.text_.front();
        inside.skip(1);
        value += next == '\\' ? inside.escape() : next;
    }
    return value;
}

std::uint8_t Cursor::character() {
    const std::size_t length = literal_length(rest());
    if (length == 0) {
        throw Mistake("expected one ASCII character between single quotes", place());
    }
    const char value = length == 3 ? text_[1] : Cursor(text_.substr(2, 1)).escape();
    skip(length);
    return static_cast<std::uint8_t>(value);
}

/// Reads what follows a backslash.
char Cursor::escape() {
    constexpr std::string_view letters = "bfnrt\"'\\";
    constexpr std::string_view meanings = "\b\f\n\r\t\"'\\";
    const char* start = text_.data();
    if (const std::size_t index = letters.find(text_.front()); index != std::string_view::npos) {
        skip(1);
        return meanings[index];
    }
    const bool hexadecimal = text_.front() == 'x' || text_.front() == 'X';
    const std::string_view digits = hexadecimal ? text_.substr(1) : text_.substr(0, 3);
    std::uint64_t value = 0;
    const auto parsed =
        std::from_chars(digits.data(), digits.data() + digits.size(), value, hexadecimal ? 16 : 8);
    if (parsed.ec != std::errc() || (!hexadecimal && value > 255)) {
        throw Mistake("unknown escape sequence", start - 1);
    }
    skip(parsed.ptr - start);
    return static_cast<char>(value);
}

void Cursor::fail_expecting(std::string_view what) {
    const char* where = place();
    if (at_end()) {
        throw Mistake(fmt::format("expected {}", what), where);
    }
    const std::string found =
        is_name_part(peek()) ? fmt::format("'{}'", word().substr(0, 40)) : describe_character(text_);
    throw Mistake(fmt::format("expected {}, found {}", what, found), where);
}

std::uint64_t parse_number(std::string_view word) {
    // C's suffixes mean nothing here, but come along when a header's constants are pasted in.
    std::string_view digits = word.substr(0, word.find_last_not_of("uUlL") + 1);
    int base = 10;
    if (digits.size() > 1 && digits.front() == '0') {
        const char prefix = static_cast<char>(digits[1] | 0x20);
        base = prefix == 'x' ? 16 : (prefix == 'b' ? 2 : 8);
        digits.remove_prefix(base == 8 ? 1 : 2);
    }
    std::uint64_t value = 0;
    const char* end = digits.data() + digits.size();
    const auto parsed = std::from_chars(digits.data(), end, value, base);
    if (parsed.ec == std::errc::result_out_of_range) {
        throw Mistake("this number does not fit in 64 bits", word.data());
    }
    if (parsed.ec != std::errc() || parsed.ptr != end) {
        throw Mistake(fmt::format("'{}' is not a number{}", word.substr(0, 40),
                                  base == 8 ? " (a leading zero means octal)" : ""),
                      word.data());
    }
    return value;
}

} // namespace minuend::esi
