#include "machines/subleq/asm/limits.hpp"
#include "machines/subleq/asm/unit.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend::subleq_asm {

namespace {

constexpr Infix infixes[] = {
    {"+", Operator::add, 4},          {"-", Operator::subtract, 4},
    {"||", Operator::logical_or, 1},  {"&&", Operator::logical_and, 2},
    {"==", Operator::equal, 3},       {"!=", Operator::not_equal, 3},
    {"<>", Operator::not_equal, 3},   {"<=", Operator::less_or_equal, 3},
    {"<<", Operator::shift_left, 6},  {">=", Operator::greater_or_equal, 3},
    {">>", Operator::shift_right, 6}, {"<", Operator::less, 3},
    {">", Operator::greater, 3},      {"|", Operator::bit_or, 5},
    {"!", Operator::bit_or_not, 5},   {"^", Operator::bit_xor, 5},
    {"&", Operator::bit_and, 5},      {"*", Operator::multiply, 6},
    {"/", Operator::divide, 6},       {"%", Operator::remainder, 6},
};

class ExpressionParser {
public:
    ExpressionParser(Lexer& lexer, Unit& unit) : lexer_(lexer), unit_(unit) {}

    Expression parse() {
        const auto combine = [this](Operator op, std::string_view, const Expression& left,
                                    const Expression& right) {
            return unit_.module.combine(op, left, right);
        };
        return parse_infix(
            lexer_, infixes, [this] { return operand(); }, combine);
    }

private:
    Expression operand() {
        if (is_name_part(lexer_.peek())) {
            return is_digit(lexer_.peek()) ? number() : symbol();
        }
        if (lexer_.peek() == '\'') {
            return Expression::constant(lexer_.character());
        }
        if (++depth_ > limits::expression_depth) {
            throw SyntaxError(
                fmt::format("this expression nests more than {} deep", limits::expression_depth));
        }
        const Expression value = prefixed();
        --depth_;
        return value;
    }

    Expression prefixed() {
        constexpr std::string_view prefixes = "([=-~!+";
        if (prefixes.find(lexer_.peek()) == std::string_view::npos) {
            lexer_.fail_expecting("a value");
        }
        Module& module = unit_.module;
        switch (lexer_.skip(1).front()) {
        case '(': return enclosed(')');
        case '[': return enclosed(']');
        case '=': return unit_.emitter.literal(parse());
        case '-': return module.combine(Operator::subtract, {}, operand());
        case '~': return module.combine(Operator::bit_xor, Expression::constant(-1), operand());
        case '!':
            return module.combine(Operator::subtract, {}, module.combine(Operator::equal, {}, operand()));
        default: return operand();
        }
    }

    Expression enclosed(char closing) {
        const Expression value = parse();
        lexer_.expect(closing);
        return value;
    }

    Expression symbol() {
        const std::string_view name = lexer_.word();
        return name == "." ? unit_.emitter.here() : unit_.scope.use(name, unit_.emitter.position());
    }

    /// A number, or a numbered label such as `1f`.
    Expression number() {
        const std::string_view word = lexer_.word();
        const std::string_view digits = word.substr(0, word.size() - 1);
        if ((word.back() != 'f' && word.back() != 'b') || !std::ranges::all_of(digits, is_digit)) {
            return Expression().plus(parse_number(word));
        }
        if (word.back() == 'f') {
            return unit_.scope.next_numbered(parse_number(digits), unit_.emitter.position());
        }
        if (const auto label = unit_.scope.previous_numbered(parse_number(digits))) {
            return *label;
        }
        throw SyntaxError(fmt::format("no label '{}:' comes before '{}'", digits, word), word.data());
    }

    Lexer& lexer_;
    Unit& unit_;
    unsigned depth_ = 0;
};

} // namespace

Expression parse_expression(Lexer& lexer, Unit& unit) {
    return ExpressionParser(lexer, unit).parse();
}

std::int64_t parse_constant(Lexer& lexer, Unit& unit) {
    const char* start = lexer.mark();
    const std::optional<Expression> value = unit.module.resolve(parse_expression(lexer, unit));
    if (!value || !value->is_constant()) {
        throw SyntaxError(fmt::format("'{}' must be a number that is known here, not an address or a symbol "
                                      "that is still undefined",
                                      lexer.text_since(start).substr(0, 80)),
                          start);
    }
    return value->offset;
}

std::uint64_t parse_count(Lexer& lexer, Unit& unit) {
    const char* mark = lexer.mark();
    const std::int64_t value = parse_constant(lexer, unit);
    if (value < 0) {
        throw SyntaxError(fmt::format("this must not be negative, and it is {}", value), mark);
    }
    return static_cast<std::uint64_t>(value);
}

} // namespace minuend::subleq_asm
