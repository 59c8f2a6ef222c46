#pragma once

#include "core/text/scanner.hpp"

#include <cstdint>

namespace minuend::subleq_asm {

/// The source exceeded one of the limits in limits.hpp. Assembly stops at once.
class LimitExceeded : public SyntaxError {
public:
    using SyntaxError::SyntaxError;
};

/// The length of the string or character literal that `text` starts with; 0 if none ends on this line.
std::size_t literal_length(std::string_view text);

/// Decimal, 0x, 0b, or octal with a leading zero.
std::uint64_t parse_number(std::string_view word);

/// Compares the name of a directive, as written in any case, with its lower-case name.
inline bool same_directive(std::string_view written, std::string_view name) {
    return std::ranges::equal(written, name, {},
                              [](char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; });
}

/// Reads the tokens of one statement. Throws a SyntaxError on bad input.
class Lexer : public Scanner {
public:
    using Scanner::Scanner;

    void expect(char wanted);
    void expect_end();
    /// A word that does not start with a digit. `what` describes it in the message if there is none.
    std::string_view name(std::string_view what);
    /// A string in double quotes, with its escapes resolved.
    std::string string();
    std::uint8_t character();

    [[noreturn]] void fail_expecting(std::string_view what);
};

} // namespace minuend::subleq_asm
