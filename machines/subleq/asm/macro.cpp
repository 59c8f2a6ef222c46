#include "machines/subleq/asm/macro.hpp"

#include "core/numbers.hpp"
#include "machines/subleq/asm/limits.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend::subleq_asm {

namespace {

bool is_operator_part(char c) {
    return std::string_view("+-*/%&|^~!<>=").find(c) != std::string_view::npos;
}

std::size_t argument_length(std::string_view text) {
    int depth = 0;
    std::size_t at = 0;
    while (at < text.size() && (depth > 0 || text[at] != ',')) {
        const char next = text[at];
        if (is_blank(next) && depth <= 0) {
            const std::string_view after = Scanner(text.substr(at)).rest();
            if (after.empty() || (!is_operator_part(after.front()) && !is_operator_part(text[at - 1]))) {
                break;
            }
            at = text.size() - after.size();
        } else if (next == '"' || next == '\'') {
            const std::size_t length = literal_length(text.substr(at));
            at = length == 0 && next == '"' ? text.size() : at + std::max<std::size_t>(length, 1);
        } else {
            depth += static_cast<int>(next == '(') - static_cast<int>(next == ')');
            ++at;
        }
    }
    return at;
}

std::size_t index_of_parameter(std::span<const Parameter> parameters, std::string_view name) {
    return std::ranges::find(parameters, name, &Parameter::name) - parameters.begin();
}

/// Reads `NAME=` if it is there, and returns the parameter's index.
std::optional<std::size_t> parse_keyword(Lexer& lexer, const Macro& macro) {
    Lexer ahead = lexer;
    const std::string_view name = ahead.word();
    if (name.empty() || !ahead.accept('=') || ahead.peek() == '=') {
        return std::nullopt;
    }
    const std::size_t index = index_of_parameter(macro.parameters, name);
    if (index == macro.parameters.size()) {
        throw SyntaxError(fmt::format("macro '{}' has no parameter '{}'", macro.name, name), name.data());
    }
    lexer = ahead;
    return index;
}

/// Appends what the text after a backslash stands for, and returns how much of that text it used.
std::size_t substitute_one(std::vector<char>& out, std::string_view text, const Substitution& substitution) {
    const auto append = [&](std::string_view value) { out.insert(out.end(), value.begin(), value.end()); };
    if (text.starts_with("()") && !substitution.parameters.empty()) {
        return 2;
    }
    if (text.starts_with('@') && substitution.serial) {
        append(std::to_string(*substitution.serial));
        return 1;
    }
    const std::string_view name = text.substr(0, std::ranges::find_if_not(text, is_name_part) - text.begin());
    const std::size_t index = index_of_parameter(substitution.parameters, name);
    if (index == substitution.parameters.size()) {
        append("\\");
        return 0;
    }
    append(substitution.arguments[index]);
    return name.size();
}

} // namespace

std::vector<Parameter> parse_parameters(Lexer& lexer) {
    constexpr std::size_t max_parameters = 100;
    std::vector<Parameter> parameters;
    for (lexer.accept(','); !lexer.at_end(); lexer.accept(',')) {
        const std::string_view name = lexer.name("a parameter's name");
        if (index_of_parameter(parameters, name) != parameters.size()) {
            throw SyntaxError(fmt::format("there is already a parameter '{}'", name), name.data());
        }
        if (!parameters.empty() && parameters.back().takes_rest) {
            throw SyntaxError("a :vararg parameter must be the last", name.data());
        }
        if (parameters.size() == max_parameters) {
            throw SyntaxError(fmt::format("a macro may have at most {} parameters", max_parameters),
                              name.data());
        }
        Parameter& parameter = parameters.emplace_back(Parameter{.name = std::string(name)});
        if (lexer.accept(':')) {
            const std::string_view qualifier = lexer.word();
            parameter.required = qualifier == "req";
            parameter.takes_rest = qualifier == "vararg";
            if (!parameter.required && !parameter.takes_rest) {
                throw SyntaxError("expected 'req' or 'vararg'", qualifier.data());
            }
        }
        if (lexer.accept('=')) {
            parameter.default_value = parse_argument(lexer);
        }
    }
    return parameters;
}

std::string_view parse_argument(Lexer& lexer) {
    const std::string_view text = lexer.skip(argument_length(lexer.rest()));
    const bool is_string = text.starts_with('"') && literal_length(text) == text.size();
    return is_string ? text.substr(1, text.size() - 2) : trim(text);
}

std::vector<std::string_view> parse_arguments(Lexer& lexer, const Macro& macro) {
    std::vector<std::string_view> arguments(macro.parameters.size());
    for (std::size_t next = 0; !lexer.at_end(); ++next, lexer.accept(',')) {
        const std::size_t index = parse_keyword(lexer, macro).value_or(next);
        if (index >= arguments.size()) {
            throw SyntaxError(
                fmt::format("too many arguments: macro '{}' takes {}", macro.name, arguments.size()),
                lexer.mark());
        }
        arguments[index] = macro.parameters[index].takes_rest ? lexer.take_rest() : parse_argument(lexer);
    }
    for (std::size_t index = 0; index < arguments.size(); ++index) {
        const Parameter& parameter = macro.parameters[index];
        if (arguments[index].empty() && parameter.required) {
            throw SyntaxError(fmt::format("macro '{}' needs a value for '{}'", macro.name, parameter.name));
        }
        if (arguments[index].empty()) {
            arguments[index] = parameter.default_value;
        }
    }
    return arguments;
}

Block substitute(Statements body, const Substitution& substitution) {
    Block block;
    block.statements.assign(body.begin(), body.end());
    block.text.reserve(body.size() * 32);
    std::vector<std::size_t> ends;
    ends.reserve(body.size());
    for (Statement& statement : block.statements) {
        std::string_view rest = statement.text;
        for (std::size_t slash = 0; (slash = rest.find('\\')) != std::string_view::npos;) {
            block.text.insert(block.text.end(), rest.begin(), rest.begin() + slash);
            rest.remove_prefix(slash + 1);
            rest.remove_prefix(substitute_one(block.text, rest, substitution));
            statement.rewritten =
                statement.rewritten || !substitution.parameters.empty() || substitution.serial;
            if (block.text.size() > limits::bytes_of_one_expansion) {
                throw LimitExceeded(fmt::format("this expands to more than {}",
                                                format_bytes(limits::bytes_of_one_expansion)));
            }
        }
        block.text.insert(block.text.end(), rest.begin(), rest.end());
        ends.push_back(block.text.size());
    }
    std::size_t start = 0;
    for (std::size_t index = 0; index < ends.size(); start = ends[index++]) {
        block.statements[index].text = {block.text.data() + start, ends[index] - start};
    }
    return block;
}

} // namespace minuend::subleq_asm
