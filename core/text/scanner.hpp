#pragma once

#include "core/error.hpp"

#include <algorithm>
#include <string>
#include <string_view>

namespace minuend {

/// An error in scanned text. The code that catches it adds the file and the line.
class SyntaxError : public Error {
public:
    explicit SyntaxError(const std::string& message, const char* mark = nullptr)
        : Error(message), mark_(mark) {}
    /// Points at the offending character, or is null if the error concerns the whole text.
    const char* mark() const { return mark_; }

private:
    const char* mark_;
};

constexpr bool is_blank(char c) {
    return c == ' ' || c == '\t' || c == '\f' || c == '\v';
}

constexpr bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

/// An ASCII letter, a digit or `_`.
constexpr bool is_alphanumeric(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || is_digit(c) || c == '_';
}

constexpr bool is_name_part(char c) {
    return is_alphanumeric(c) || c == '.' || c == '$';
}

/// Reads tokens from the front of a text. Every method but skip() first skips blanks.
class Scanner {
public:
    /// With `multiline`, line ends count as blanks.
    explicit Scanner(std::string_view text, bool multiline = false) : text_(text), multiline_(multiline) {}

    /// The unread text.
    std::string_view rest() {
        while (!text_.empty() && (is_blank(text_.front()) || (multiline_ && text_.front() == '\n'))) {
            text_.remove_prefix(1);
        }
        return text_;
    }
    /// Points at the next token, for a SyntaxError or text_since().
    const char* mark() { return rest().data(); }
    std::string_view text_since(const char* start) const;
    bool at_end() { return rest().empty(); }
    char peek() { return at_end() ? '\0' : text_.front(); }

    /// Consumes up to `count` characters, and returns them.
    std::string_view skip(std::size_t count) {
        const std::string_view skipped = text_.substr(0, count);
        text_.remove_prefix(skipped.size());
        return skipped;
    }
    std::string_view take_rest() { return skip(rest().size()); }
    template <typename Predicate>
    std::string_view take_while(const Predicate& holds) {
        const std::string_view text = rest();
        return skip(std::ranges::find_if_not(text, holds) - text.begin());
    }
    /// A run of name characters, which may be empty.
    std::string_view word() {
        return take_while([](char c) { return is_name_part(c); });
    }
    /// Consumes `wanted` if it comes next.
    bool accept(char wanted) { return !skip(rest().starts_with(wanted) ? 1 : 0).empty(); }

private:
    std::string_view text_;
    bool multiline_;
};

/// `text` without leading and trailing blanks.
inline std::string_view trim(std::string_view text) {
    text = Scanner(text).rest();
    while (!text.empty() && is_blank(text.back())) {
        text.remove_suffix(1);
    }
    return text;
}

inline std::string_view Scanner::text_since(const char* start) const {
    return trim({start, text_.data()});
}

} // namespace minuend
