#include "machines/sic1/puzzle/formula.hpp"

#include "core/diagnostics.hpp"
#include "core/document.hpp"
#include "machines/sic1/asm/lexer.hpp"
#include "machines/sic1/puzzle/formula_functions.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <fmt/core.h>

namespace minuend::sic1 {

namespace {

constexpr std::size_t max_formula_depth = 32;
constexpr std::size_t max_formula_bytes = 4096;

struct Operator {
    std::string_view symbol;
    int level;
};

constexpr int tightest_level = 2;
constexpr std::array<Operator, 11> operators{{{"<=", 0},
                                              {">=", 0},
                                              {"==", 0},
                                              {"!=", 0},
                                              {"<", 0},
                                              {">", 0},
                                              {"+", 1},
                                              {"-", 1},
                                              {"*", 2},
                                              {"/", 2},
                                              {"%", 2}}};

/// Evaluates as it parses. A failure is an Error, and belongs to the text at culprit().
class FormulaReader {
public:
    FormulaReader(std::string_view text, FormulaScope& scope) : text_(text), scope_(scope) {}

    std::size_t culprit() const { return culprit_; }

    Numbers read() {
        if (text_.size() > max_formula_bytes) {
            throw Error(fmt::format("a formula has at most {} characters", max_formula_bytes));
        }
        Numbers result = joined(read_items());
        if (!rest().empty()) {
            unexpected("a comma or an operator");
        }
        return result;
    }

private:
    /// Passes over blanks first.
    std::string_view rest() {
        at_ = std::min(text_.find_first_not_of(" \t\n", at_), text_.size());
        return text_.substr(at_);
    }

    bool accept(std::string_view symbol) {
        const bool found = rest().starts_with(symbol);
        at_ += found ? symbol.size() : 0;
        return found;
    }

    [[noreturn]] void unexpected(std::string_view wanted) {
        const std::string found = rest().empty() ? "the formula's end" : describe_character(rest());
        culprit_ = at_;
        throw Error(fmt::format("expected {}, but found {}", wanted, found));
    }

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
        std::vector<Numbers> items;
        do {
            items.push_back(read_operation(0));
        } while (accept(","));
        return items;
    }

    std::vector<Numbers> read_to_parenthesis() {
        if (accept(")")) {
            return {};
        }
        std::vector<Numbers> items = read_items();
        if (!accept(")")) {
            unexpected("')'");
        }
        return items;
    }

    Numbers read_operation(int level) {
        if (level > tightest_level) {
            return read_operand();
        }
        Numbers left = read_operation(level + 1);
        for (;;) {
            const auto* found = std::ranges::find_if(operators, [&](const Operator& known) {
                return known.level == level && accept(known.symbol);
            });
            if (found == operators.end()) {
                return left;
            }
            const std::size_t place = at_ - found->symbol.size();
            const Numbers right = read_operation(level + 1);
            culprit_ = place;
            left = counted(apply_operator(found->symbol, left, right));
        }
    }

    Numbers read_operand() {
        const char first = rest().empty() ? ' ' : rest()[0];
        culprit_ = at_;
        if (++depth_ > max_formula_depth) {
            throw Error(fmt::format("a formula nests at most {} deep", max_formula_depth));
        }
        Numbers value;
        if (accept("-")) {
            value = apply_operator("-", {0}, read_operand());
        } else if (accept("(")) {
            value = joined(read_to_parenthesis());
        } else if (first == '"' || first == '\'' || (first >= '0' && first <= '9')) {
            value = read_literal();
        } else {
            value = read_name();
        }
        --depth_;
        return counted(std::move(value));
    }

    Numbers read_literal() {
        const Token token = Lexer(rest()).next();
        if (token.kind == Token::Kind::invalid || token.number == number_limit) {
            throw Error(token.problem.empty() ? "this number is too large" : token.problem);
        }
        at_ += token.text.size();
        return token.kind == Token::Kind::number ? Numbers{token.number}
                                                 : Numbers(token.characters.begin(), token.characters.end());
    }

    Numbers read_name() {
        const std::size_t start = at_;
        while (at_ < text_.size() &&
               (std::isalnum(static_cast<unsigned char>(text_[at_])) != 0 || text_[at_] == '_')) {
            ++at_;
        }
        const std::string_view name = text_.substr(start, at_ - start);
        if (name.empty()) {
            unexpected("a value");
        }
        if (accept("(")) {
            const std::vector<Numbers> arguments = read_to_parenthesis();
            culprit_ = start;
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

    std::string_view text_;
    FormulaScope& scope_;
    std::size_t at_ = 0;
    std::size_t culprit_ = 0;
    std::size_t depth_ = 0;
};

/// The scalar's own place, if escapes or folding keep its text from being found in the file.
Location place_within(const Node& scalar, std::size_t offset) {
    Location where = scalar.location;
    const std::size_t start = where.source->line(where.line).find(scalar.text, where.column - 1);
    if (start != std::string_view::npos) {
        where.column = static_cast<std::uint32_t>(start + offset + 1);
    }
    return where;
}

} // namespace

Numbers evaluate_formula(const Node& formula, FormulaScope& scope) {
    if (formula.kind != Node::Kind::scalar) {
        fail_at(formula.location, "expected a formula, such as 'sort(items), 0'");
    }
    FormulaReader reader(formula.text, scope);
    try {
        return reader.read();
    } catch (const Error& error) {
        fail_at(place_within(formula, reader.culprit()), error.what());
    }
}

} // namespace minuend::sic1
