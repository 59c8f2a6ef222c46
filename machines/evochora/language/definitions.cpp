#include "machines/evochora/language/passes.hpp"

#include "core/files.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <optional>

namespace minuend::evochora {

namespace {

/// For one operand. It stops circular definitions and exponential growth.
constexpr unsigned max_replacements = 256;

std::string replace_constants(const Definitions& definitions, const Token& token, std::string_view text,
                              unsigned& replacements) {
    std::string result;
    while (true) {
        const std::size_t end = std::min(text.find_first_of(":|"), text.size());
        const bool is_type = text.substr(end).starts_with(':');
        const bool is_negated = text.starts_with('-');
        const std::size_t start = is_negated ? 1 : 0;
        const auto constant = definitions.constants.find(upper_case(text.substr(start, end - start)));
        if (is_type || constant == definitions.constants.end()) {
            result += text.substr(0, end);
        } else if (++replacements > max_replacements) {
            reject(token,
                   fmt::format("'{}' is defined in terms of itself, or takes more than {} replacements",
                               token.text, max_replacements));
        } else {
            const std::string value = replace_constants(definitions, token, constant->second, replacements);
            result += !is_negated ? value : value.starts_with('-') ? value.substr(1) : "-" + value;
        }
        if (end == text.size()) {
            return result;
        }
        result += text[end];
        text.remove_prefix(end + 1);
    }
}

/// Sorts lines into macro and routine bodies, constants, and the rest.
class DefinitionCollector {
public:
    explicit DefinitionCollector(Diagnostics& diagnostics) : diagnostics_(diagnostics) {}

    void take(Line& line) {
        const std::string head = line.head();
        if (head == ".MACRO" || head == ".ROUTINE") {
            open(line);
        } else if (head == ".ENDM" || head == ".ENDR") {
            close(line);
        } else if (head == ".DEFINE") {
            define(line);
        } else if (opening_) {
            body_.push_back(std::move(line));
        } else {
            in_procedure_ = head == ".PROC" || (in_procedure_ && head != ".ENDP");
            rest_.push_back(std::move(line));
        }
    }

    Definitions finish(std::vector<Line>& rest) {
        if (opening_) {
            diagnostics_.error(opening_->location(),
                               fmt::format("this {} has no {}", opening_->head(), closer()));
        }
        rest = std::move(rest_);
        return std::move(definitions_);
    }

private:
    std::string_view closer() const { return opening_->head() == ".MACRO" ? ".ENDM" : ".ENDR"; }

    void open(const Line& line) {
        if (opening_) {
            throw SyntaxError{line.tokens[0].column,
                              fmt::format("{} cannot stand inside a {}", line.head(), opening_->head()),
                              opening_->location(), fmt::format("is the {} of this one missing?", closer())};
        }
        opening_ = line;
    }

    void close(const Line& line) {
        if (!opening_ || line.head() != closer()) {
            reject(line.tokens[0], fmt::format("{} without a {}", line.head(),
                                               line.head() == ".ENDM" ? ".MACRO" : ".ROUTINE"));
        }
        report_errors(diagnostics_, *opening_, [&] { add_template(*opening_); });
        opening_.reset();
        body_.clear();
        expect_operands(line, 0, line.head());
    }

    static std::string template_name(const Line& opening) {
        if (opening.operands().empty()) {
            reject(opening.tokens[0], fmt::format("{} needs a name", opening.head()));
        }
        const Token& name = opening.tokens[1];
        if (opening.head() == ".ROUTINE") {
            return upper_case(stem_of(opening.source->name()) + "." + name.text);
        }
        if (!name.text.starts_with('$')) {
            reject(name, fmt::format("a macro's name starts with $, as in ${}", name.text));
        }
        return upper_case(name.text);
    }

    void add_template(const Line& opening) {
        const bool is_macro = opening.head() == ".MACRO";
        const std::string name = template_name(opening);
        Template added{(is_macro ? "macro " : "routine ") + name, opening.location(), {}, std::move(body_)};
        for (const Token& parameter : opening.operands().subspan(1)) {
            if (!is_macro && !parameter.text.starts_with('%')) {
                checked_name(parameter, "parameter");
            }
            if (std::ranges::find(added.parameters, parameter.text) != added.parameters.end()) {
                reject(parameter, fmt::format("there are two parameters named '{}'", parameter.text));
            }
            added.parameters.push_back(parameter.text);
        }
        auto& templates = is_macro ? definitions_.macros : definitions_.routines;
        if (const auto first = templates.find(name); first != templates.end()) {
            throw SyntaxError{opening.tokens[1].column, added.what + " is defined twice",
                              first->second.location, "it is first defined here"};
        }
        templates.emplace(name, std::move(added));
    }

    void define(const Line& line) {
        expect_operands(line, 2, ".DEFINE NAME VALUE");
        const Token& name = line.tokens[1];
        if (name.text.find_first_of("0123456789+-") == 0 ||
            name.text.find_first_of(":|") != std::string::npos) {
            reject(name, fmt::format("'{}' cannot name a constant", name.text));
        }
        if (!opening_ && !in_procedure_) {
            definitions_.constants[upper_case(name.text)] = line.tokens[2].text;
        }
    }

    Diagnostics& diagnostics_;
    Definitions definitions_;
    std::optional<Line> opening_;
    std::vector<Line> body_;
    std::vector<Line> rest_;
    bool in_procedure_ = false;
};

} // namespace

Token Definitions::resolved(const Token& token) const {
    unsigned replacements = 0;
    return {replace_constants(*this, token, token.text, replacements), token.column};
}

Definitions collect_definitions(std::vector<Line>& lines, Diagnostics& diagnostics) {
    DefinitionCollector collector(diagnostics);
    for (Line& line : lines) {
        report_errors(diagnostics, line, [&] { collector.take(line); });
    }
    return collector.finish(lines);
}

} // namespace minuend::evochora
