#include "machines/subleq/asm/conditions.hpp"

#include <fmt/core.h>

namespace minuend::subleq_asm {

namespace {

bool names_defined_symbol(Lexer& lexer, Unit& unit) {
    return unit.scope.is_defined(lexer.name("a symbol"));
}

bool is_blank_operand(Lexer& lexer, Unit& /*unit*/) {
    return lexer.take_rest().empty();
}

bool are_same_texts(Lexer& lexer, Unit& /*unit*/) {
    const std::string_view both = lexer.take_rest();
    const std::size_t comma = both.find(',', literal_length(both));
    if (comma == std::string_view::npos) {
        lexer.fail_expecting("',' and a second text");
    }
    return trim(both.substr(0, comma)) == trim(both.substr(comma + 1));
}

bool are_same_strings(Lexer& lexer, Unit& /*unit*/) {
    const std::string first = lexer.string();
    lexer.expect(',');
    return first == lexer.string();
}

template <int sign>
bool has_sign(Lexer& lexer, Unit& unit) {
    const std::int64_t value = parse_constant(lexer, unit);
    return static_cast<int>(value > 0) - static_cast<int>(value < 0) == sign;
}

struct Test {
    std::string_view name;
    bool (*holds)(Lexer&, Unit&);
    bool wanted;
};

constexpr Test tests[] = {
    {".if", has_sign<0>, false},
    {".ifne", has_sign<0>, false},
    {".ifeq", has_sign<0>, true},
    {".ifgt", has_sign<1>, true},
    {".ifle", has_sign<1>, false},
    {".iflt", has_sign<-1>, true},
    {".ifge", has_sign<-1>, false},
    {".ifdef", names_defined_symbol, true},
    {".ifndef", names_defined_symbol, false},
    {".ifnotdef", names_defined_symbol, false},
    {".ifb", is_blank_operand, true},
    {".ifnb", is_blank_operand, false},
    {".ifc", are_same_texts, true},
    {".ifnc", are_same_texts, false},
    {".ifeqs", are_same_strings, true},
    {".ifnes", are_same_strings, false},
};

const Test* find_test(std::string_view directive) {
    if (!same_directive(directive.substr(0, 3), ".if")) {
        return nullptr;
    }
    const Test* found =
        std::ranges::find_if(tests, [&](const Test& test) { return same_directive(directive, test.name); });
    return found == std::end(tests) ? nullptr : found;
}

} // namespace

bool is_conditional(std::string_view directive) {
    return directive.starts_with('.') &&
           (find_test(directive) != nullptr || same_directive(directive, ".endif") ||
            same_directive(directive, ".else") || same_directive(directive, ".elseif"));
}

void Conditions::run(const Statement& statement, std::string_view directive, Lexer& lexer, Unit& unit) {
    if (find_test(directive) != nullptr) {
        const bool reached = active();
        open_.push_back({statement});
        if (reached) {
            choose_if(directive, lexer, unit);
        }
        return;
    }
    if (open_.empty()) {
        throw SyntaxError(fmt::format("{} without .if", directive), directive.data());
    }
    if (same_directive(directive, ".endif")) {
        open_.pop_back();
        lexer.expect_end();
        return;
    }
    Open& open = open_.back();
    if (open.has_else) {
        throw SyntaxError(fmt::format("{} after .else", directive), directive.data());
    }
    open.active = false;
    if (same_directive(directive, ".else")) {
        open.has_else = true;
        open.active = !open.decided;
        lexer.expect_end();
    } else if (!open.decided) {
        choose_if(".if", lexer, unit);
    }
}

/// If the condition has an error, no branch of the block is assembled.
void Conditions::choose_if(std::string_view directive, Lexer& lexer, Unit& unit) {
    const Test& test = *find_test(directive);
    Open& open = open_.back();
    open.decided = true;
    const bool chosen = test.holds(lexer, unit) == test.wanted;
    lexer.expect_end();
    open.active = open.decided = chosen;
}

} // namespace minuend::subleq_asm
