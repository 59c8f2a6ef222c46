#pragma once

#include "core/source.hpp"

#include <span>
#include <string_view>
#include <vector>

namespace minuend::esi {

/// A Location that is cheap to copy. The module keeps the source alive.
struct Site {
    std::uint32_t input = 0; ///< index into the module's inputs
    std::uint32_t line = 0;
    std::uint32_t column = 0;
    bool operator==(const Site&) const = default;
};

struct Statement {
    std::string_view text; ///< without comments or outer blanks
    Site site;
    bool rewritten = false; ///< macro arguments were put in, so its columns are not the source's
};

using Statements = std::span<const Statement>;

/// Statements together with the text that they point into. Moving a block leaves them valid.
struct Block {
    Block() = default;
    Block(Block&&) = default;
    Block& operator=(Block&&) = default;

    std::vector<char> text;
    std::vector<Statement> statements;
};

/// Drops comments and empty lines. Throws an Error for a binary file, or a comment that never ends.
Block split_statements(const Source& source, std::uint32_t input);

/// A statement without the labels that it starts with.
std::string_view skip_labels(std::string_view statement);

} // namespace minuend::esi
