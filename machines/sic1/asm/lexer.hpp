#pragma once

#include <cstdint>
#include <string>

namespace minuend::sic1 {

struct Token {
    enum class Kind : std::uint8_t {
        end, ///< of the line, or a comment
        comma,
        breakpoint,
        word,
        label, ///< `@name:`
        number,
        character,
        string,
        reference,
        invalid,
    };

    Kind kind = Kind::end;
    std::string_view text;  ///< as written
    std::size_t offset = 0; ///< in the line; for an invalid token, the offset of the error
    bool after_blank = false;
    bool negated = false;    ///< of a character, string or reference
    std::string_view name;   ///< of a label or reference, with its `@`
    std::int64_t number = 0; ///< a number, or a reference's offset; it saturates at `number_limit`
    std::string characters;  ///< of a character or string, with its escapes resolved
    std::string problem;     ///< of an invalid token
};

inline constexpr std::int64_t number_limit = 1'000'000'000;

/// Splits one line of assembly into tokens.
class Lexer {
public:
    explicit Lexer(std::string_view line) : line_(line) {}

    Token next();

private:
    char peek(std::size_t ahead = 0) const { return at_ + ahead < line_.size() ? line_[at_ + ahead] : '\0'; }
    std::size_t blank_length() const;
    bool at_end() const { return at_ >= line_.size(); }

    void read_token(Token& token);
    std::int64_t read_digits();
    void read_name(Token& token);
    void read_quoted(Token& token);
    void read_escape(Token& token);
    void skip_operand();

    std::string_view line_;
    std::size_t at_ = 0;
};

/// Whether `name`, with its `@`, can be written as a label.
bool is_label_name(std::string_view name);

} // namespace minuend::sic1
