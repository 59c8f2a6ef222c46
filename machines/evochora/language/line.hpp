#pragma once

#include "core/diagnostics.hpp"
#include "core/text/unicode.hpp"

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
    std::string head() const;
    std::span<const Token> operands() const { return std::span(tokens).subspan(1); }
    bool is_label() const { return tokens.front().text.ends_with(':'); }
    Location location(std::uint32_t column) const { return {source, number, column}; }
    Location location() const { return location(tokens.front().column); }
};

/// Thrown for a mistake that spoils one line only.
struct Mistake {
    std::uint32_t column = 0;
    std::string message;
    Location related;
    std::string relation; ///< what `related` is, if there is one
};

[[noreturn]] void reject(const Token& token, std::string message);
/// Rejects the line unless it has exactly `count` operands. `form` is how it should read.
void expect_operands(const Line& line, std::size_t count, std::string_view form);

/// Puts the error where the user wrote it, with notes that lead into any macros and routines.
void report(Diagnostics& diagnostics, const Line& line, const Mistake& mistake);
/// Runs `work` and reports its Mistake, if any. Returns whether it went well.
bool attempt(Diagnostics& diagnostics, const Line& line, const std::function<void()>& work);

/// In upper case, once checked as a name for a label, procedure, routine, parameter or constant.
std::string checked_name(const Token& token, std::string_view kind);

} // namespace minuend::evochora
