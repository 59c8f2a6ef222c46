#pragma once

#include "core/source.hpp"

#include <deque>
#include <functional>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace minuend::subleq_asm {

/// A Location that is cheap to copy. The module keeps the source alive.
struct SourcePosition {
    std::uint32_t input = 0; ///< index into the module's inputs
    std::uint32_t line = 0;
    std::uint32_t column = 0;
    bool operator==(const SourcePosition&) const = default;
};

struct Statement {
    std::string_view text; ///< without comments or outer blanks
    SourcePosition position;
    bool rewritten = false; ///< macro arguments were substituted, so its columns are not the source's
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

/// Splits a source into statements, and drops comments and empty lines. A statement's text is valid for as
/// long as the reader.
class StatementReader {
public:
    /// Throws an Error for a binary file.
    StatementReader(Source source, std::uint32_t input);

    /// Nothing at the end of the source. Throws an Error for a comment that never ends.
    std::optional<Statement> next();

    /// If set, it is given each `#` comment that has no statement before it.
    std::function<void(const Statement&)> on_hash_comment;

private:
    void step();
    bool separates_statements() const;
    void skip_line_comment();
    void skip_block_comment();
    void take_literal();
    void take(std::size_t count);
    Statement finish_statement();
    SourcePosition position() const {
        return {input_, line_, static_cast<std::uint32_t>(at_ - line_start_ + 1)};
    }

    Source source_;
    std::string_view text_;
    std::uint32_t input_;
    std::size_t at_ = 0;
    std::uint32_t line_ = 1;
    std::size_t line_start_ = 0;
    std::size_t count_ = 0;
    // The statement being read; `end_` is 0 while there is none.
    std::size_t start_ = 0;
    std::size_t end_ = 0;
    SourcePosition position_;
    std::vector<std::pair<std::size_t, std::size_t>> comments_; ///< its block comments, as start and end
    std::deque<std::string> blanked_; ///< copies of statements, with comments blanked
};

/// A queue of statements, from an array or read lazily from a StatementReader.
class StatementQueue {
public:
    explicit StatementQueue(Statements statements) : rest_(statements) {}
    explicit StatementQueue(StatementReader& reader) : reader_(&reader) {}

    /// Null past the end. Invalidates what earlier calls returned.
    const Statement* peek(std::size_t index);
    /// Removes statements that have been peeked at.
    Statements take(std::size_t count);

private:
    Statements rest_;
    StatementReader* reader_ = nullptr;
    std::vector<Statement> read_;
};

/// A statement without the labels that it starts with.
std::string_view skip_labels(std::string_view statement);

} // namespace minuend::subleq_asm
