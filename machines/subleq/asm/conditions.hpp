#pragma once

#include "machines/subleq/asm/unit.hpp"

namespace minuend::subleq_asm {

/// True for `.if` and its variants, `.elseif`, `.else` and `.endif`.
bool is_conditional(std::string_view directive);

/// The stack of open conditional blocks in one file or one expansion.
class Conditions {
public:
    /// False while statements are being skipped.
    bool active() const { return open_.empty() || open_.back().active; }
    /// The `.if` that still lacks its `.endif`, or null.
    const Statement* unclosed() const { return open_.empty() ? nullptr : &open_.back().statement; }

    void run(const Statement& statement, std::string_view directive, Lexer& lexer, Unit& unit);

private:
    struct Open {
        Statement statement;
        bool active = false;
        bool decided = true; ///< no later branch can be chosen
        bool has_else = false;
    };

    void choose_if(std::string_view directive, Lexer& lexer, Unit& unit);

    std::vector<Open> open_;
};

} // namespace minuend::subleq_asm
