#include "machines/subleq/asm/lexer.hpp"

#include "core/diagnostics.hpp"

#include <charconv>
#include <fmt/core.h>

namespace minuend::subleq_asm {

namespace {

/// Consumes the escape sequence whose backslash came just before `text`.
char take_escape(std::string_view& text) {
    constexpr std::string_view letters = "bfnrt\"'\\";
    constexpr std::string_view meanings = "\b\f\n\r\t\"'\\";
    const char* start = text.data();
    if (const std::size_t index = letters.find(text.front()); index != std::string_view::npos) {
        text.remove_prefix(1);
        return meanings[index];
    }
    const bool hexadecimal = text.front() == 'x' || text.front() == 'X';
    const std::string_view digits = hexadecimal ? text.substr(1) : text.substr(0, 3);
    std::uint64_t value = 0;
    const auto parsed =
        std::from_chars(digits.data(), digits.data() + digits.size(), value, hexadecimal ? 16 : 8);
    if (parsed.ec != std::errc() || (!hexadecimal && value > 255)) {
        throw SyntaxError("unknown escape sequence", start - 1);
    }
    text.remove_prefix(parsed.ptr - start);
    return static_cast<char>(value);
}

} // namespace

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

void Lexer::expect(char wanted) {
    if (!accept(wanted)) {
        fail_expecting(fmt::format("'{}'", wanted));
    }
}

void Lexer::expect_end() {
    if (!at_end()) {
        fail_expecting("the end of the statement");
    }
}

std::string_view Lexer::name(std::string_view what) {
    if (!is_name_part(peek()) || is_digit(peek())) {
        fail_expecting(what);
    }
    return word();
}

std::string Lexer::string() {
    if (peek() != '"') {
        fail_expecting("a string in double quotes");
    }
    const std::size_t length = literal_length(rest());
    if (length == 0) {
        throw SyntaxError("this string has no closing quote", mark());
    }
    std::string value;
    for (std::string_view inside = skip(length).substr(1, length - 2); !inside.empty();) {
        const char next = inside.front();
        inside.remove_prefix(1);
        value += next == '\\' ? take_escape(inside) : next;
    }
    return value;
}

std::uint8_t Lexer::character() {
    const std::size_t length = literal_length(rest());
    if (length == 0) {
        throw SyntaxError("expected one ASCII character between single quotes", mark());
    }
    std::string_view last = skip(length).substr(length - 2, 1);
    return static_cast<std::uint8_t>(length == 3 ? last.front() : take_escape(last));
}

void Lexer::fail_expecting(std::string_view what) {
    const char* start = mark();
    if (at_end()) {
        throw SyntaxError(fmt::format("expected {}", what), start);
    }
    const std::string found =
        is_name_part(peek()) ? fmt::format("'{}'", word().substr(0, 40)) : describe_character(rest());
    throw SyntaxError(fmt::format("expected {}, found {}", what, found), start);
}

std::uint64_t parse_number(std::string_view word) {
    // C's integer suffixes are ignored, so that constants from a header can be pasted in.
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
        throw SyntaxError("this number does not fit in 64 bits", word.data());
    }
    if (parsed.ec != std::errc() || parsed.ptr != end) {
        throw SyntaxError(fmt::format("'{}' is not a number{}", word.substr(0, 40),
                                      base == 8 ? " (a leading zero means octal)" : ""),
                          word.data());
    }
    return value;
}

} // namespace minuend::subleq_asm
