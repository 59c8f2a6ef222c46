#pragma once

#include "core/diagnostics.hpp"
#include "core/text/unicode.hpp"
#include "devices/world/cell.hpp"
#include "devices/world/torus.hpp"

#include <functional>
#include <span>

namespace minuend::evochora {

struct Token {
    std::string text;
    std::uint32_t column = 0;
};

/// One use of a macro or a routine.
struct Expansion {
    std::string what; ///< "macro $STEP"
    Location use;
    Location definition;
    std::shared_ptr<const Expansion> outer;
};

/// A statement. It has at least one token, and no comment.
struct Line {
    Source source;
    std::uint32_t number = 0;
    std::vector<Token> tokens;
    std::shared_ptr<const Expansion> expansion;

    /// The first token, in upper case.
    std::string head() const { return upper_case(tokens.front().text); }
    std::span<const Token> operands() const { return std::span(tokens).subspan(1); }
    bool is_label() const { return tokens.front().text.ends_with(':'); }
    Location location(std::uint32_t column) const { return {source, number, column}; }
    Location location() const { return location(tokens.front().column); }
};

/// An error in one line. The assembler reports it and goes on with the next.
struct SyntaxError {
    std::uint32_t column = 0;
    std::string message;
    Location related;
    std::string relation; ///< the note to show at `related`; empty if there is none
};

[[noreturn]] inline void reject(const Token& token, std::string message) {
    throw SyntaxError{token.column, std::move(message)};
}

/// Rejects the line unless it has exactly `count` operands. `form` is the expected syntax.
void expect_operands(const Line& line, std::size_t count, std::string_view form);

/// Reports the error at the outermost use of a macro or routine, with a note for each expansion within it.
void report(Diagnostics& diagnostics, const Line& line, const SyntaxError& error);
/// Runs `work`, and reports the SyntaxError that it may throw.
void report_errors(Diagnostics& diagnostics, const Line& line, const std::function<void()>& work);

/// Checks that a token is a valid name for a `kind`, such as "label", and returns it in upper case.
std::string checked_name(const Token& token, std::string_view kind);
/// The tokens' text, with spaces between.
std::string joined(std::span<const Token> tokens);

/// "; did you mean ...?" from the names of some entries.
template <typename Entries, typename NameOf>
std::string suggest_name(std::string_view name, const Entries& entries, NameOf name_of_entry) {
    std::vector<std::string> names;
    names.reserve(entries.size());
    for (const auto& entry : entries) {
        names.emplace_back(std::invoke(name_of_entry, entry));
    }
    return suggestion(name, names);
}

template <typename Map>
std::string suggest_key(std::string_view name, const Map& map) {
    return suggest_name(name, map, &Map::value_type::first);
}

// Literals, in literals.cpp. Each parser throws a SyntaxError that points at the token.

/// Signed; decimal, 0x, 0b, or octal with a leading 0; within 32 bits.
std::int32_t parse_number(const Token& token);
/// `TYPE:N`.
Cell parse_cell(const Token& token);
/// `X|Y|...`.
Vector parse_vector(const Token& token, unsigned axes);
/// A vector for .ORG, .DIR or .PLACE, whose components must lie within the largest world.
Vector parse_position(const Token& token, unsigned axes);

/// False for a label.
bool looks_like_vector(const Token& token);

} // namespace minuend::evochora
