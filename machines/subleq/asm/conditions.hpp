#pragma once

#include "machines/subleq/asm/cursor.hpp"
#include "machines/subleq/asm/statements.hpp"

#include <vector>

namespace minuend::esi {

struct Unit;

/// `.if` and its relatives, `.elseif`, `.else` and `.endif`.
bool is_conditional(std::string_view directive);

/// The conditionals that are open in one file or one expansion.
class Conditions {
public:
    /// False while statements are being skipped.
    bool active() const { return open_.empty() || open_.back().active; }
    /// The `.if` that still lacks its `.endif`, or null.
    const Statement* unclosed() const { return open_.empty() ? nullptr : &open_.back().statement; }

    void run(const Statement& statement, std::string_view directive, Cursor& cursor, Unit& unit);

private:
    struct Open {
        Statement statement;
        bool active = false;
        bool decided = true; ///< no later branch can be chosen
        bool has_else = false;
    };

    void choose_if(std::string_view directive, Cursor& cursor, Unit& unit);

    std::vector<Open> open_;
};

} // namespace minuend::esi
