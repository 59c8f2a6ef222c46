#include "machines/subleq/asm/conditions.hpp"

#include "machines/subleq/asm/directives.hpp"
#include "machines/subleq/asm/expression_parser.hpp"

#include <fmt/core.h>

namespace minuend::esi {

namespace {

bool names_defined_symbol(Cursor& cursor, Unit& unit) {
    return unit.scope.is_defined(cursor.name("a symbol"));
}

bool is_blank_operand(Cursor& cursor, Unit& /*unit*/) {
    const bool blank = cursor.at_end();
    cursor.skip_rest();
    return blank;
}

bool are_same_texts(Cursor& cursor, Unit& /*unit*/) {
    const std::string_view both = cursor.rest();
    const std::size_t comma = both.find(',', literal_length(both));
    cursor.skip_rest();
    if (comma == std::string_view::npos) {
        cursor.fail_expecting("',' and a second text");
    }
    return trim(both.substr(0, comma)) == trim(both.substr(comma + 1));
}

bool are_same_strings(Cursor& cursor, Unit& /*unit*/) {
    const std::string first = cursor.string();
    cursor.expect(',');
    return first == cursor.string();
}

template <int sign>
bool has_sign(Cursor& cursor, Unit& unit) {
    const std::int64_t value = parse_constant(cursor, unit);
    return static_cast<int>(value > 0) - static_cast<int>(value < 0) == sign;
}

struct Test {
    std::string_view name;
    bool (*holds)(Cursor&, Unit&);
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
    for (const Test& test : tests) {
        if (same_directive(directive, test.name)) {
            return &test;
        }
    }
    return nullptr;
}

} // namespace

bool is_conditional(std::string_view directive) {
    return directive.starts_with('.') &&
           (find_test(directive) != nullptr || same_directive(directive, ".endif") ||
            same_directive(directive, ".else") || same_directive(directive, ".elseif"));
}

void Conditions::run(const Statement& statement, std::string_view directive, Cursor& cursor, Unit& unit) {
    if (find_test(directive) != nullptr) {
        const bool reached = active();
        open_.push_back({statement});
        if (reached) {
            choose_if(directive, cursor, unit);
        }
        return;
    }
    if (open_.empty()) {
        throw Mistake(fmt::format("{} without .if", directive), directive.data());
    }
    if (same_directive(directive, ".endif")) {
        open_.pop_back();
        cursor.expect_end();
        return;
    }
    Open& open = open_.back();
    if (open.has_else) {
        throw Mistake(fmt::format("{} after .else", directive), directive.data());
    }
    open.active = false;
    if (same_directive(directive, ".else")) {
        open.has_else = true;
        open.active = !open.decided;
        cursor.expect_end();
    } else if (!open.decided) {
        choose_if(".if", cursor, unit);
    }
}

/// A test that is in error chooses no branch at all.
void Conditions::choose_if(std::string_view directive, Cursor& cursor, Unit& unit) {
    const Test& test = *find_test(directive);
    Open& open = open_.back();
    open.decided = true;
    const bool chosen = test.holds(cursor, unit) == test.wanted;
    cursor.expect_end();
    open.active = open.decided = chosen;
}

} // namespace minuend::esi
