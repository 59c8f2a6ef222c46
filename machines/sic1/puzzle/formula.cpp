#include "machines/sic1/puzzle/formula.hpp"

#include "core/diagnostics.hpp"
#include "core/text/operators.hpp"
#include "machines/sic1/asm/lexer.hpp"

#include <fmt/core.h>

namespace minuend::sic1 {

namespace {

constexpr std::size_t max_formula_depth = 32;
constexpr std::size_t max_formula_bytes = 4096;

constexpr Infix formula_operators[] = {
    {"<=", Operator::less_or_equal, 1},
    {">=", Operator::greater_or_equal, 1},
    {"==", Operator::equal, 1},
    {"!=", Operator::not_equal, 1},
    {"<", Operator::less, 1},
    {">", Operator::greater, 1},
    {"+", Operator::add, 2},
    {"-", Operator::subtract, 2},
    {"*", Operator::multiply, 3},
    {"/", Operator::divide, 3},
    {"%", Operator::remainder, 3},
};

/// Applies an operator element by element. A list of one is broadcast to the other's length.
Numbers apply_to_lists(Operator op, std::string_view spelling, const Numbers& left, const Numbers& right) {
    if (left.size() != right.size() && left.size() != 1 && right.size() != 1) {
        throw Error(fmt::format("'{}' has lists of {} and of {} items", spelling, left.size(), right.size()));
    }
    Numbers results(left.size() == 1 ? right.size() : left.size());
    for (std::size_t index = 0; index < results.size(); ++index) {
        results[index] =
            check_magnitude(apply_operator(op, left[index % left.size()], right[index % right.size()]));
    }
    return results;
}

/// Parses a formula and evaluates it in the same pass.
class FormulaEvaluator {
public:
    FormulaEvaluator(std::string_view text, FormulaScope& scope)
        : scanner_(text, true), scope_(scope), error_mark_(text.data()) {}

    /// The token at which evaluate() threw its Error.
    const char* error_mark() const { return error_mark_; }

    Numbers evaluate() {
        Numbers result = joined(read_items());
        if (!scanner_.at_end()) {
            fail_expecting("a comma or an operator");
        }
        return result;
    }

private:
    [[noreturn]] void fail_expecting(std::string_view wanted) {
        error_mark_ = scanner_.mark();
        throw Error(
            fmt::format("expected {}, but found {}", wanted,
                        scanner_.at_end() ? "the formula's end" : describe_character(scanner_.rest())));
    }

    /// Counts a result toward the limits.
    Numbers counted(Numbers values) {
        if (values.size() > max_list_length) {
            throw Error(fmt::format("a list has at most {} items", max_list_length));
        }
        if (values.size() >= scope_.values_left) {
            throw Error("these formulas take too much work for one test set");
        }
        scope_.values_left -= values.size() + 1;
        return values;
    }

    Numbers joined(const std::vector<Numbers>& items) {
        Numbers all;
        for (const Numbers& item : items) {
            all.insert(all.end(), item.begin(), item.end());
        }
        return counted(std::move(all));
    }

    std::vector<Numbers> read_items() {
        const auto operand = [this] { return read_operand(); };
        const auto combine = [this](Operator op, std::string_view spelling, const Numbers& left,
                                    const Numbers& right) {
            error_mark_ = spelling.data();
            return counted(apply_to_lists(op, spelling, left, right));
        };
        std::vector<Numbers> items;
        do {
            items.push_back(parse_infix(scanner_, formula_operators, operand, combine));
        } while (scanner_.accept(','));
        return items;
    }

    std::vector<Numbers> read_to_parenthesis() {
        std::vector<Numbers> items = scanner_.peek() == ')' ? std::vector<Numbers>() : read_items();
        if (!scanner_.accept(')')) {
            fail_expecting("')'");
        }
        return items;
    }

    Numbers read_operand() {
        error_mark_ = scanner_.mark();
        if (++depth_ > max_formula_depth) {
            throw Error(fmt::format("a formula nests at most {} deep", max_formula_depth));
        }
        Numbers value;
        if (scanner_.accept('-')) {
            value = apply_to_lists(Operator::subtract, "-", {0}, read_operand());
        } else if (scanner_.accept('(')) {
            value = joined(read_to_parenthesis());
        } else {
            const char first = scanner_.peek();
            value = first == '"' || first == '\'' || is_digit(first) ? read_literal() : read_name();
        }
        --depth_;
        return counted(std::move(value));
    }

    Numbers read_literal() {
        const Token token = Lexer(scanner_.rest()).next();
        if (token.kind == Token::Kind::invalid || token.number == number_limit) {
            throw Error(token.problem.empty() ? "this number is too large" : token.problem);
        }
        scanner_.skip(token.text.size());
        return token.kind == Token::Kind::number ? Numbers{token.number}
                                                 : Numbers(token.characters.begin(), token.characters.end());
    }

    Numbers read_name() {
        const std::string_view name = scanner_.take_while(is_alphanumeric);
        if (name.empty()) {
            fail_expecting("a value");
        }
        if (scanner_.accept('(')) {
            const std::vector<Numbers> arguments = read_to_parenthesis();
            error_mark_ = name.data();
            return call_function(name, arguments, scope_.random);
        }
        if (const auto found = scope_.names.find(name); found != scope_.names.end()) {
            return found->second;
        }
        std::vector<std::string> names;
        for (const auto& [known, value] : scope_.names) {
            names.push_back(known);
        }
        throw Error(fmt::format("unknown name '{}'{}", name, suggestion(name, names)));
    }

    Scanner scanner_;
    FormulaScope& scope_;
    const char* error_mark_;
    std::size_t depth_ = 0;
};

/// The location of a character in a YAML scalar. It is the scalar's start if escapes or line folding make the
/// text differ from the file.
Location location_within(const Node& scalar, const char* mark) {
    Location where = scalar.location;
    const std::size_t start = where.source->line(where.line).find(scalar.text, where.column - 1);
    if (start != std::string_view::npos) {
        where.column = static_cast<std::uint32_t>(start + (mark - scalar.text.data()) + 1);
    }
    return where;
}

} // namespace

Numbers evaluate_formula(const Node& formula, FormulaScope& scope) {
    if (formula.kind != Node::Kind::scalar) {
        fail_at(formula.location, "expected a formula, such as 'sort(items), 0'");
    }
    FormulaEvaluator evaluator(formula.text, scope);
    try {
        if (formula.text.size() > max_formula_bytes) {
            throw Error(fmt::format("a formula has at most {} characters", max_formula_bytes));
        }
        return evaluator.evaluate();
    } catch (const Error& error) {
        fail_at(location_within(formula, evaluator.error_mark()), error.what());
    }
}

} // namespace minuend::sic1
