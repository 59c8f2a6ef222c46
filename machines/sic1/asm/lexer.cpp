#include "machines/sic1/asm/lexer.hpp"

#include "core/diagnostics.hpp"
#include "core/text/scanner.hpp"
#include "core/text/unicode.hpp"

#include <fmt/core.h>

namespace minuend::sic1 {

namespace {

constexpr std::string_view not_in_names = "!@\\();:'\",+-";

/// JavaScript's white space, which is what the game accepts.
constexpr std::u32string_view white_space =
    U" \t\n\v\f\r\u00A0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006"
    U"\u2007\u2008\u2009\u200A\u2028\u2029\u202F\u205F\u3000\uFEFF";

bool is_letter(char character) {
    return is_alphanumeric(character) && !is_digit(character);
}

/// Marks a token as invalid. Only its first error is kept.
void invalidate(Token& token, std::size_t offset, std::string problem) {
    if (token.kind != Token::Kind::invalid) {
        token.kind = Token::Kind::invalid;
        token.offset = offset;
        token.problem = std::move(problem);
    }
}

std::string hint_for_stray(char character) {
    switch (character) {
    case '+': return "; a number has no plus sign, and an offset touches its label, as in '@loop+1'";
    case '-': return "; a minus sign touches the value that it negates";
    case ':': return "; a label is '@name:', with no blanks and none of ! @ \\ ( ) ; ' \" , + - in the name";
    case '#':
    case '/': return "; a comment starts with ';'";
    default: return "";
    }
}

} // namespace

Token Lexer::next() {
    Token token;
    while (const std::size_t length = blank_length()) {
        at_ += length;
        token.after_blank = true;
    }
    const std::size_t start = at_;
    token.offset = start;
    if (!at_end() && peek() != ';') {
        read_token(token);
    }
    token.text = line_.substr(start, at_ - start);
    return token;
}

std::size_t Lexer::blank_length() const {
    if (peek() > ' ' && peek() <= '~') {
        return 0;
    }
    const Character next = first_character(line_.substr(at_));
    return white_space.find(next.code) != std::u32string_view::npos ? next.bytes : 0;
}

void Lexer::read_token(Token& token) {
    const char first = peek();
    token.negated = first == '-';
    const std::size_t sign = token.negated ? 1 : 0;
    const char body = peek(sign);
    if (first == ',' || first == '!') {
        token.kind = first == ',' ? Token::Kind::comma : Token::Kind::breakpoint;
        ++at_;
    } else if (is_letter(first) || (first == '.' && is_letter(peek(1)))) {
        token.kind = Token::Kind::word;
        do {
            ++at_;
        } while (is_alphanumeric(peek()));
    } else if (is_digit(body)) {
        at_ += sign;
        token.kind = Token::Kind::number;
        token.number = token.negated ? -read_digits() : read_digits();
    } else if (body == '\'' || body == '"') {
        at_ += sign;
        read_quoted(token);
    } else if (body == '@') {
        at_ += sign;
        read_name(token);
    } else {
        invalidate(token, at_, "unexpected " + describe_character(line_.substr(at_)) + hint_for_stray(first));
        ++at_;
        skip_operand();
    }
}

std::int64_t Lexer::read_digits() {
    std::int64_t value = 0;
    for (; is_digit(peek()); ++at_) {
        value = std::min(value * 10 + (peek() - '0'), number_limit);
    }
    return value;
}

void Lexer::read_name(Token& token) {
    const std::size_t start = at_++;
    while (!at_end() && blank_length() == 0 && not_in_names.find(peek()) == std::string_view::npos) {
        ++at_;
    }
    token.name = line_.substr(start, at_ - start);
    token.kind = Token::Kind::reference;
    if (token.name.size() == 1) {
        invalidate(token, start, "expected a label's name after '@'");
        skip_operand();
    } else if (peek() == ':' && !token.negated) {
        token.kind = Token::Kind::label;
        ++at_;
    } else if ((peek() == '+' || peek() == '-') && is_digit(peek(1))) {
        const bool back = line_[at_++] == '-';
        token.number = back ? -read_digits() : read_digits();
    } else if (peek() == '+' || peek() == '-') {
        invalidate(token, at_,
                   fmt::format("expected a decimal offset after '{0}'; a name cannot hold '{0}'", peek()));
        skip_operand();
    }
}

void Lexer::read_quoted(Token& token) {
    const std::size_t start = at_;
    const char quote = line_[at_++];
    token.kind = quote == '"' ? Token::Kind::string : Token::Kind::character;
    while (!at_end() && peek() != quote) {
        if (peek() == '\\') {
            read_escape(token);
            continue;
        }
        if ((peek() < ' ' || peek() > '~') && token.kind != Token::Kind::invalid) {
            invalidate(token, at_,
                       "quotes hold only printable ASCII, not " + describe_character(line_.substr(at_)));
        }
        token.characters += line_[at_++];
    }
    if (at_end()) {
        invalidate(token, start, fmt::format("missing the closing {}", quote));
        return;
    }
    ++at_;
    if (quote == '\'' && token.characters.size() != 1) {
        invalidate(token, start, "single quotes hold exactly one character; a string takes double quotes");
    }
}

void Lexer::read_escape(Token& token) {
    const char code = peek(1);
    if (code == 'n' || code == '0') {
        token.characters += code == 'n' ? '\n' : '\0';
    } else if (code == '\\' || code == '\'' || code == '"') {
        token.characters += code;
    } else {
        invalidate(token, at_, R"(unknown escape; the escapes are \n, \0, \\, \' and \")");
    }
    at_ = std::min(at_ + 2, line_.size());
}

void Lexer::skip_operand() {
    while (!at_end() && blank_length() == 0 && peek() != ',' && peek() != ';') {
        ++at_;
    }
}

bool is_label_name(std::string_view name) {
    const Token token = Lexer(name).next();
    return token.kind == Token::Kind::reference && token.name == name;
}

} // namespace minuend::sic1
