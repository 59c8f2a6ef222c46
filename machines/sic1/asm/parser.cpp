#include "machines/sic1/asm/parser.hpp"

#include "core/diagnostics.hpp"
#include "core/text/unicode.hpp"
#include "machines/sic1/asm/lexer.hpp"
#include "machines/sic1/memory_map.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend::sic1 {

namespace {

/// Parses one line, and carries on after an error.
class StatementParser {
public:
    explicit StatementParser(std::string_view line) : lexer_(line) {}

    Statement parse() {
        advance();
        const std::size_t start = token_.offset;
        statement_.breakpoint = token_.kind == Kind::breakpoint;
        if (statement_.breakpoint) {
            advance();
        }
        read_labels();
        if (token_.kind != Kind::end && read_command()) {
            read_operands();
        }
        if (statement_.breakpoint && !is_subleq() && statement_.errors.empty()) {
            error(start, "a breakpoint ('!') needs a subleq instruction on its line");
        }
        return std::move(statement_);
    }

private:
    using Kind = Token::Kind;
    static constexpr std::size_t max_errors_in_line = 4;

    void advance() { token_ = lexer_.next(); }
    bool is_subleq() const { return statement_.command == Statement::Command::subleq; }

    void error(std::size_t offset, std::string message) {
        if (statement_.errors.size() < max_errors_in_line) {
            statement_.errors.push_back({offset, std::move(message)});
        }
    }

    void read_labels() {
        for (; token_.kind == Kind::label; advance()) {
            statement_.labels.push_back({token_.name, statement_.size, token_.offset});
        }
    }

    bool read_command() {
        statement_.command_offset = token_.offset;
        if (token_.text == "subleq" || token_.text == ".data") {
            statement_.command =
                token_.text == "subleq" ? Statement::Command::subleq : Statement::Command::data;
            advance();
            return true;
        }
        error(token_.offset, missing_command_message());
        // The line's labels are still defined, which avoids an error at each use of them.
        if (token_.kind == Kind::reference && token_.text == token_.name) {
            token_.kind = Kind::label;
        }
        while (token_.kind != Kind::end) {
            read_labels();
            advance();
        }
        return false;
    }

    std::string missing_command_message() const {
        switch (token_.kind) {
        case Kind::invalid: return token_.problem;
        case Kind::breakpoint: return "a breakpoint ('!') comes once, first on its line";
        case Kind::reference:
            return fmt::format("expected subleq or .data; to define a label, write '{}:'", token_.name);
        case Kind::word: break;
        default: return fmt::format("expected subleq or .data, but found '{}'", token_.text);
        }
        if (Lexer(lexer_).next().text.starts_with(':')) {
            return fmt::format("a label starts with '@', as in '@{}:'", token_.text);
        }
        const std::string lower = lower_case(token_.text);
        if (lower == "subleq" || lower == ".data") {
            return fmt::format("commands are in lower case: write '{}'", lower);
        }
        return fmt::format("unknown command '{}' (there are only subleq and .data){}", token_.text,
                           suggestion(lower, {"subleq", ".data"}));
    }

    void read_operands() {
        std::size_t count = 0;
        for (; token_.kind != Kind::end; advance()) {
            const bool separated = read_separator(count);
            read_labels();
            if (token_.kind == Kind::end) {
                break;
            }
            if (separated) {
                read_operand();
            }
            ++count;
        }
        check_count(count);
    }

    /// False, with an error, if no blank or comma precedes the token.
    bool read_separator(std::size_t operands_before) {
        if (operands_before > 0 && token_.kind == Kind::comma) {
            advance();
            return true;
        }
        if (token_.after_blank || token_.kind == Kind::invalid || token_.kind == Kind::comma) {
            return true;
        }
        if (operands_before == 0) {
            error(token_.offset, "expected a blank after the command");
        } else {
            error(token_.offset, fmt::format("expected a blank or a comma before '{}'{}", token_.text,
                                             token_.kind == Kind::word ? "; numbers are decimal" : ""));
        }
        return false;
    }

    void read_operand() {
        switch (token_.kind) {
        case Kind::number: read_number(); break;
        case Kind::reference: emit({token_.number, token_.name, token_.negated, token_.offset}); break;
        case Kind::character:
        case Kind::string: read_text(); break;
        case Kind::invalid: reject_operand(token_.problem); break;
        case Kind::comma: error(token_.offset, "expected an operand before this comma"); break;
        case Kind::word:
            reject_operand(fmt::format("unexpected word '{0}'; a label is written '@{0}'", token_.text));
            break;
        default: reject_operand(fmt::format("expected an operand, but found '{}'", token_.text));
        }
    }

    void read_number() {
        const std::int64_t value = token_.number;
        if (is_subleq() && (value < 0 || value > last_address)) {
            reject_operand(fmt::format("address {} is outside 0 to 255", token_.text));
        } else if (!is_subleq() && (value < -128 || value > 127)) {
            const bool is_byte = value > 0 && value <= 255;
            reject_operand(fmt::format("value {} is outside -128 to 127{}", token_.text,
                                       is_byte ? fmt::format("; for that byte, write {}", value - 256) : ""));
        } else {
            emit({.number = value});
        }
    }

    void read_text() {
        if (is_subleq()) {
            reject_operand("subleq takes addresses and labels; characters and strings go in .data");
            return;
        }
        for (const char character : token_.characters) {
            emit({.number = token_.negated ? -character : character});
        }
        if (token_.kind == Kind::string) {
            emit({});
        }
    }

    void reject_operand(std::string message) {
        error(token_.offset, std::move(message));
        emit({});
    }

    void emit(const Operand& operand) {
        if (statement_.size++ < max_program_bytes) {
            statement_.operands.push_back(operand);
        }
    }

    void check_count(std::size_t count) {
        const bool clean = statement_.errors.empty();
        if (is_subleq()) {
            if (clean && (count < 2 || count > instruction_bytes)) {
                error(statement_.command_offset, fmt::format("subleq takes 2 or 3 operands, not {}", count));
            }
            statement_.size = instruction_bytes;
            statement_.operands.resize(std::clamp<std::size_t>(statement_.operands.size(), 2, 3));
        } else if (clean && count == 0) {
            error(statement_.command_offset, ".data needs at least one value");
        }
    }

    Lexer lexer_;
    Token token_;
    Statement statement_;
};

} // namespace

Statement parse_statement(std::string_view line) {
    return StatementParser(line).parse();
}

} // namespace minuend::sic1
