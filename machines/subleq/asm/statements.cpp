#include "machines/subleq/asm/statements.hpp"

#include "core/diagnostics.hpp"
#include "core/numbers.hpp"
#include "machines/subleq/asm/limits.hpp"
#include "machines/subleq/asm/unit.hpp"

#include <algorithm>

namespace minuend::subleq_asm {

namespace {

/// True for a character that may end a statement, or start a comment or a literal.
constexpr bool ends_run(char c) {
    return c == '\n' || c == ';' || c == '#' || c == '/' || c == '"' || c == '\'';
}

} // namespace

StatementReader::StatementReader(Source source, std::uint32_t input)
    : source_(std::move(source)), text_(source_->text()), input_(input) {
    if (text_.find('\0') != std::string_view::npos) {
        throw Error("'" + source_->name() + "' is neither text nor an ELF file; .incbin takes raw bytes");
    }
}

std::optional<Statement> StatementReader::next() {
    while (at_ < text_.size()) {
        if (end_ != 0 && text_[at_] == '\n') {
            break;
        }
        if (end_ != 0 && text_[at_] == ';' && separates_statements()) {
            ++at_;
            break;
        }
        step();
    }
    return end_ == 0 ? std::nullopt : std::optional(finish_statement());
}

void StatementReader::step() {
    const char next = text_[at_];
    if (next == '\n') {
        ++line_;
        line_start_ = ++at_;
    } else if (is_blank(next)) {
        ++at_;
    } else if (next == '#' || next == ';' || (next == '/' && text_.substr(at_).starts_with("//"))) {
        skip_line_comment();
    } else if (next == '/' && text_.substr(at_).starts_with("/*")) {
        skip_block_comment();
    } else if (next == '"' || next == '\'') {
        take_literal();
    } else {
        std::size_t end = at_ + 1;
        while (end < text_.size() && !ends_run(text_[end])) {
            ++end;
        }
        take(trim(text_.substr(at_, end - at_)).size());
    }
}

/// ESI's specification starts comments with `;`, but llvm-mc separates statements with it. Here it separates
/// only if a statement precedes it and a directive follows.
bool StatementReader::separates_statements() const {
    const std::string_view next = Lexer(skip_labels(text_.substr(at_ + 1))).word();
    return find_directive(next) != nullptr || is_expander_directive(next);
}

void StatementReader::skip_line_comment() {
    const std::size_t end = std::min(text_.find('\n', at_), text_.size());
    if (on_hash_comment && end_ == 0 && text_[at_] == '#') {
        on_hash_comment({text_.substr(at_, end - at_), position()});
    }
    at_ = end;
}

void StatementReader::skip_block_comment() {
    const std::size_t closing = text_.find("*/", at_ + 2);
    if (closing == std::string_view::npos) {
        fail_at({source_, line_, position().column}, "this comment is never closed with '*/'");
    }
    if (end_ != 0) {
        comments_.emplace_back(at_, closing + 2);
    }
    for (; at_ < closing + 2; ++at_) {
        if (text_[at_] == '\n') {
            ++line_;
            line_start_ = at_ + 1;
        }
    }
}

void StatementReader::take_literal() {
    const std::size_t length = literal_length(text_.substr(at_));
    if (length == 0 && text_[at_] == '"') {
        take(std::min(text_.find('\n', at_), text_.size()) - at_);
    } else {
        take(std::max<std::size_t>(length, 1));
    }
}

void StatementReader::take(std::size_t count) {
    if (end_ == 0) {
        start_ = at_;
        position_ = position();
    }
    at_ += count;
    end_ = at_;
}

Statement StatementReader::finish_statement() {
    if (count_++ == limits::file_statements) {
        fail_at({source_, position_.line, position_.column},
                "a file may hold at most " + with_commas(limits::file_statements) + " statements");
    }
    std::string_view text = text_.substr(start_, end_ - start_);
    if (!comments_.empty() && comments_.front().first < end_) {
        std::string& copy = blanked_.emplace_back(text);
        for (const auto& [start, end] : comments_) {
            if (start < end_) {
                std::fill_n(&copy[start - start_], end - start, ' ');
            }
        }
        text = copy;
    }
    comments_.clear();
    end_ = 0;
    return {text, position_};
}

const Statement* StatementQueue::peek(std::size_t index) {
    while (reader_ != nullptr && rest_.size() <= index) {
        const std::optional<Statement> next = reader_->next();
        if (!next) {
            break;
        }
        if (rest_.empty()) {
            read_.clear();
        }
        read_.push_back(*next);
        rest_ = Statements(read_).last(rest_.size() + 1);
    }
    return index < rest_.size() ? &rest_[index] : nullptr;
}

Statements StatementQueue::take(std::size_t count) {
    const Statements taken = rest_.first(count);
    rest_ = rest_.subspan(count);
    return taken;
}

std::string_view skip_labels(std::string_view statement) {
    // In a macro's body, a label may still hold `\name`, `\@` and `\()`.
    const auto is_label_part = [](char c) {
        return is_name_part(c) || c == '\\' || c == '@' || c == '(' || c == ')';
    };
    for (Lexer lexer(statement);;) {
        const std::string_view rest = lexer.rest();
        lexer.take_while(is_label_part);
        if (!lexer.accept(':')) {
            return rest;
        }
    }
}

} // namespace minuend::subleq_asm
