#include "machines/evochora/language/line.hpp"

#include "core/text/scanner.hpp"
#include "machines/evochora/language/isa.hpp"

#include <fmt/core.h>

namespace minuend::evochora {

namespace {

/// A longer chain of expansions is shown by its two ends.
constexpr std::size_t shown_at_each_end = 3;

bool is_name_character(char character) {
    return is_alphanumeric(character) || character == '.' || character == '-' || character == '@';
}

} // namespace

void expect_operands(const Line& line, std::size_t count, std::string_view form) {
    const std::size_t given = line.operands().size();
    if (given != count) {
        reject(line.tokens[given > count ? count + 1 : 0],
               fmt::format("too {} operands: expected '{}'", given > count ? "many" : "few", form));
    }
}

void report(Diagnostics& diagnostics, const Line& line, const SyntaxError& error) {
    std::vector<const Expansion*> chain; // innermost first
    for (const Expansion* link = line.expansion.get(); link != nullptr; link = link->outer.get()) {
        chain.push_back(link);
    }
    const Location where = line.location(error.column);
    diagnostics.error(chain.empty() ? where : chain.back()->use, error.message);
    for (std::size_t depth = chain.size(); depth-- > 0;) {
        const Expansion& link = *chain[depth];
        if (depth < shown_at_each_end || chain.size() - depth <= shown_at_each_end) {
            diagnostics.note(depth == 0 ? where : chain[depth - 1]->use,
                             fmt::format("in {}, defined at {}:{}", link.what, link.definition.source->name(),
                                         link.definition.line));
        }
    }
    if (!error.relation.empty()) {
        diagnostics.note(error.related, error.relation);
    }
}

void report_errors(Diagnostics& diagnostics, const Line& line, const std::function<void()>& work) {
    try {
        work();
    } catch (const SyntaxError& error) {
        report(diagnostics, line, error);
    }
}

std::string joined(std::span<const Token> tokens) {
    std::string text;
    for (const Token& token : tokens) {
        text += (text.empty() ? "" : " ") + token.text;
    }
    return text;
}

std::string checked_name(const Token& token, std::string_view kind) {
    std::string name = upper_case(token.text);
    if (name.empty() || name.find_first_of("0123456789.-") == 0 ||
        !std::ranges::all_of(name, is_name_character)) {
        reject(token,
               fmt::format(
                   "'{}' cannot name a {}: start with a letter or _, and go on with letters, digits, _ and .",
                   token.text, kind));
    }
    if (find_instruction(name) != nullptr) {
        reject(token, fmt::format("'{}' is an instruction, so it cannot name a {}", token.text, kind));
    }
    return name;
}

} // namespace minuend::evochora
