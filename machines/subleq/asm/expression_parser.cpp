#include "machines/subleq/asm/expression_parser.hpp"

#include "machines/subleq/asm/limits.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend::esi {

namespace {

struct Infix {
    std::string_view spelling;
    Operator op;
    int precedence;
};

/// Longer spellings come before their prefixes.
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

const Infix* infix_at(std::string_view text) {
    if (text.empty() || text.front() == ',' || text.front() == ')') {
        return nullptr;
    }
    for (const Infix& infix : infixes) {
        if (text.starts_with(infix.spelling)) {
            return &infix;
        }
    }
    return nullptr;
}

class ExpressionParser {
public:
    ExpressionParser(Cursor& cursor, Unit& unit) : cursor_(cursor), unit_(unit) {}

    Expression parse(int least_precedence = 1) {
        Expression left = operand();
        for (;;) {
            const Infix* infix = infix_at(cursor_.rest());
            if (infix == nullptr || infix->precedence < least_precedence) {
                return left;
            }
            cursor_.skip(infix->spelling.size());
            left = unit_.module.combine(infix->op, left, parse(infix->precedence + 1));
        }
    }

private:
    Expression operand() {
        if (is_name_part(cursor_.peek())) {
            return is_digit(cursor_.peek()) ? number() : symbol();
        }
        if (cursor_.peek() == '\'') {
            return Expression::constant(cursor_.character());
        }
        if (++depth_ > limits::expression_depth) {
            throw Mistake(fmt::format("this expression nests more than {} deep", limits::expression_depth));
        }
        const Expression value = prefixed();
        --depth_;
        return value;
    }

    Expression prefixed() {
        Module& module = unit_.module;
        if (cursor_.accept('(')) {
            return enclosed(')');
        }
        if (cursor_.accept('[')) {
            return enclosed(']');
        }
        if (cursor_.accept('=')) {
            return unit_.emitter.literal(parse());
        }
        if (cursor_.accept('-')) {
            return module.combine(Operator::subtract, Expression(), operand());
        }
        if (cursor_.accept('~')) {
            return module.combine(Operator::bit_xor, Expression::constant(-1), operand());
        }
        if (cursor_.accept('!')) {
            const Expression is_zero = module.combine(Operator::equal, Expression(), operand());
            return module.combine(Operator::subtract, Expression(), is_zero);
        }
        if (cursor_.accept('+')) {
            return operand();
        }
        cursor_.fail_expecting("a value");
    }

    Expression enclosed(char closing) {
        const Expression value = parse();
        cursor_.expect(closing);
        return value;
    }

    Expression symbol() {
        const std::string_view name = cursor_.word();
        return name == "." ? unit_.emitter.here() : unit_.scope.use(name, unit_.emitter.site());
    }

    /// A number, or a numbered label such as `1f`.
    Expression number() {
        const std::string_view word = cursor_.word();
        const std::string_view digits = word.substr(0, word.size() - 1);
        if ((word.back() != 'f' && word.back() != 'b') || !std::ranges::all_of(digits, is_digit)) {
            return Expression().plus(parse_number(word));
        }
        if (word.back() == 'f') {
            return unit_.scope.next_numbered(parse_number(digits), unit_.emitter.site());
        }
        if (const auto label = unit_.scope.previous_numbered(parse_number(digits))) {
            return *label;
        }
        throw Mistake(fmt::format("no label '{}:' comes before '{}'", digits, word), word.data());
    }

    Cursor& cursor_;
    Unit& unit_;
    unsigned depth_ = 0;
};

} // namespace

Expression parse_expression(Cursor& cursor, Unit& unit) {
    return ExpressionParser(cursor, unit).parse();
}

std::int64_t parse_constant(Cursor& cursor, Unit& unit) {
    const std::string_view rest = cursor.rest();
    const std::optional<Expression> value = unit.module.resolve(parse_expression(cursor, unit));
    if (!value || !value->is_constant()) {
        const std::string_view text = trim(rest.substr(0, cursor.place() - rest.data()));
        throw Mistake(fmt::format("'{}' must be a number that is known here, not an address or a symbol "
                                  "that is still undefined",
                                  text.substr(0, 80)),
                      text.data());
    }
    return value->offset;
}

std::uint64_t parse_count(Cursor& cursor, Unit& unit) {
    const char* place = cursor.place();
    const std::int64_t value = parse_constant(cursor, unit);
    if (value < 0) {
        throw Mistake(fmt::format("this must not be negative, and it is {}", value), place);
    }
    return static_cast<std::uint64_t>(value);
}

} // namespace minuend::esi
