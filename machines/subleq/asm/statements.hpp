#pragma once

#include "core/source.hpp"

#include <deque>
#include <functional>
#include <optional>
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

/// Gives a source's statements one at a time, without comments or empty lines. Their text lasts as long as
/// the reader.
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
    Site site() const { return {input_, line_, static_cast<std::uint32_t>(at_ - line_start_ + 1)}; }

    Source source_;
    std::string_view text_;
    std::uint32_t input_;
    std::size_t at_ = 0;
    std::uint32_t line_ = 1;
    std::size_t line_start_ = 0;
    std::size_t count_ = 0;
    // The statement under way; `end_` is 0 while there is none.
    std::size_t start_ = 0;
    std::size_t end_ = 0;
    Site site_;
    std::vector<std::pair<std::size_t, std::size_t>>
        comments_;                    ///< the starts and ends of those after `start_`
    std::deque<std::string> blanked_; ///< statements that had a comment inside
};

/// Statements that are still to be run. Those of a reader are read only when they are asked for.
class StatementQueue {
public:
    explicit StatementQueue(Statements statements) : rest_(statements) {}
    explicit StatementQueue(StatementReader& reader) : reader_(&reader) {}

    /// Null past the end. It ends the life of whatever was returned before.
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

} // namespace minuend::esi
