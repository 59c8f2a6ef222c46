#pragma once

#include "core/error.hpp"

#include <cstdint>
#include <string>
#include <string_view>

namespace minuend::esi {

/// An error in the statement at hand. Whoever runs the statement adds the file and the line.
class Mistake : public Error {
public:
    explicit Mistake(const std::string& message, const char* place = nullptr)
        : Error(message), place_(place) {}
    /// The offending character in the statement's text, or null for the statement as a whole.
    const char* place() const { return place_; }

private:
    const char* place_;
};

/// One of the assembler's limits was passed, so there is no point in going on.
class Runaway : public Mistake {
public:
    using Mistake::Mistake;
};

constexpr bool is_blank(char c) {
    return c == ' ' || c == '\t' || c == '\f' || c == '\v';
}

constexpr bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

constexpr bool is_name_part(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || is_digit(c) || c == '_' || c == '.' ||
           c == '$';
}

std::string_view trim(std::string_view text);
/// The length of the string or character literal that `text` starts with; 0 if none ends on this line.
std::size_t literal_length(std::string_view text);

/// Reads the tokens of one statement. Every method first skips blanks, and throws a Mistake on bad input.
class Cursor {
public:
    explicit Cursor(std::string_view text) : text_(text) {}

    /// What is still to be read.
    std::string_view rest() {
        while (!text_.empty() && is_blank(text_.front())) {
            text_.remove_prefix(1);
        }
        return text_;
    }
    const char* place() { return rest().data(); }
    bool at_end() { return rest().empty(); }
    char peek() { return at_end() ? '\0' : text_.front(); }
    void skip(std::size_t count) { text_.remove_prefix(count); }
    void skip_rest() { skip(text_.size()); }

    bool accept(char wanted);
    void expect(char wanted);
    void expect_end();

    /// A run of letters, digits, `_`, `.` and `$`; it may be empty.
    std::string_view word();
    /// A word that does not start with a digit. `what` describes it in the message if there is none.
    std::string_view name(std::string_view what);
    /// A string in double quotes, with its escapes resolved.
    std::string string();
    std::uint8_t character();

    [[noreturn]] void fail_expecting(std::string_view what);

private:
    char escape();

    std::string_view text_;
};

/// Decimal, 0x, 0b, or octal with a leading zero.
std::uint64_t parse_number(std::string_view word);

} // namespace minuend::esi
