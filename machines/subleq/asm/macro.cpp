#include "machines/subleq/asm/macro.hpp"

#include "core/numbers.hpp"
#include "machines/subleq/asm/limits.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend::esi {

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
            const std::string_view after = Cursor(text.substr(at)).rest();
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
std::optional<std::size_t> parse_keyword(Cursor& cursor, const Macro& macro) {
    Cursor ahead = cursor;
    const std::string_view name = ahead.word();
    if (name.empty() || !ahead.accept('=') || ahead.peek() == '=') {
        return std::nullopt;
    }
    const std::size_t index = index_of_parameter(macro.parameters, name);
    if (index == macro.parameters.size()) {
        throw Mistake(fmt::format("macro '{}' has no parameter '{}'", macro.name, name), name.data());
    }
    cursor = ahead;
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

std::vector<Parameter> parse_parameters(Cursor& cursor) {
    constexpr std::size_t most_parameters = 100;
    std::vector<Parameter> parameters;
    for (cursor.accept(','); !cursor.at_end(); cursor.accept(',')) {
        const std::string_view name = cursor.name("a parameter's name");
        if (index_of_parameter(parameters, name) != parameters.size()) {
            throw Mistake(fmt::format("there is already a parameter '{}'", name), name.data());
        }
        if (!parameters.empty() && parameters.back().takes_rest) {
            throw Mistake("a :vararg parameter must be the last", name.data());
        }
        if (parameters.size() == most_parameters) {
            throw Mistake(fmt::format("a macro may have at most {} parameters", most_parameters),
                          name.data());
        }
        Parameter& parameter = parameters.emplace_back(Parameter{.name = std::string(name)});
        if (cursor.accept(':')) {
            const std::string_view qualifier = cursor.word();
            parameter.required = qualifier == "req";
            parameter.takes_rest = qualifier == "vararg";
            if (!parameter.required && !parameter.takes_rest) {
                throw Mistake("expected 'req' or 'vararg'", qualifier.data());
            }
        }
        if (cursor.accept('=')) {
            parameter.fallback = parse_argument(cursor);
        }
    }
    return parameters;
}

std::string_view parse_argument(Cursor& cursor) {
    const std::string_view text = cursor.rest().substr(0, argument_length(cursor.rest()));
    cursor.skip(text.size());
    const bool is_string = text.starts_with('"') && literal_length(text) == text.size();
    return is_string ? text.substr(1, text.size() - 2) : trim(text);
}

std::vector<std::string_view> parse_arguments(Cursor& cursor, const Macro& macro) {
    std::vector<std::string_view> arguments(macro.parameters.size());
    for (std::size_t next = 0; !cursor.at_end(); ++next, cursor.accept(',')) {
        const std::size_t index = parse_keyword(cursor, macro).value_or(next);
        if (index >= arguments.size()) {
            throw Mistake(
                fmt::format("too many arguments: macro '{}' takes {}", macro.name, arguments.size()),
                cursor.place());
        }
        if (macro.parameters[index].takes_rest) {
            arguments[index] = cursor.rest();
            cursor.skip_rest();
        } else {
            arguments[index] = parse_argument(cursor);
        }
    }
    for (std::size_t index = 0; index < arguments.size(); ++index) {
        const Parameter& parameter = macro.parameters[index];
        if (arguments[index].empty() && parameter.required) {
            throw Mistake(fmt::format("macro '{}' needs a value for '{}'", macro.name, parameter.name));
        }
        if (arguments[index].empty()) {
            arguments[index] = parameter.fallback;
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
                throw Runaway(fmt::format("this expands to more than {}",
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

} // namespace minuend::esi
