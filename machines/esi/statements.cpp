#include "machines/esi/statements.hpp"

#include "core/diagnostics.hpp"
#include "core/numbers.hpp"
#include "machines/esi/cursor.hpp"
#include "machines/esi/directives.hpp"
#include "machines/esi/expander.hpp"
#include "machines/esi/limits.hpp"

#include <algorithm>

namespace minuend::esi {

namespace {

class Splitter {
public:
    Splitter(const Source& source, std::uint32_t input)
        : source_(source), text_(source->text()), input_(input) {
        block_.text.assign(text_.begin(), text_.end());
    }

    Block split() && {
        while (at_ < text_.size()) {
            step();
        }
        end_statement();
        return std::move(block_);
    }

private:
    void step() {
        const char next = text_[at_];
        if (next == '\n') {
            end_statement();
            ++line_;
            line_start_ = ++at_;
        } else if (is_blank(next)) {
            ++at_;
        } else if (next == ';' && separates_statements()) {
            end_statement();
            ++at_;
        } else if (next == '#' || next == ';' || (next == '/' && text_.substr(at_).starts_with("//"))) {
            at_ = std::min(text_.find('\n', at_), text_.size());
        } else if (next == '/' && text_.substr(at_).starts_with("/*")) {
            blank_out_comment();
        } else if (next == '"' || next == '\'') {
            take_literal();
        } else {
            take(1);
        }
    }

    /// The specification starts comments with `;`, where llvm-mc separates statements. Both are served:
    /// it separates only if a statement stands before it and a directive after it.
    bool separates_statements() const {
        if (end_ == 0) {
            return false;
        }
        const std::string_view next = Cursor(skip_labels(text_.substr(at_ + 1))).word();
        return find_directive(next) != nullptr || is_expander_directive(next);
    }

    void take_literal() {
        const std::size_t length = literal_length(text_.substr(at_));
        if (length == 0 && text_[at_] == '"') {
            take(std::min(text_.find('\n', at_), text_.size()) - at_);
        } else {
            take(std::max<std::size_t>(length, 1));
        }
    }

    void blank_out_comment() {
        const std::size_t closing = text_.find("*/", at_ + 2);
        if (closing == std::string_view::npos) {
            fail_at({source_, line_, column()}, "this comment is never closed with '*/'");
        }
        for (; at_ < closing + 2; ++at_) {
            block_.text[at_] = ' ';
            if (text_[at_] == '\n') {
                ++line_;
                line_start_ = at_ + 1;
            }
        }
    }

    void take(std::size_t count) {
        if (end_ == 0) {
            start_ = at_;
            site_ = {input_, line_, column()};
        }
        at_ += count;
        end_ = at_;
    }

    void end_statement() {
        if (end_ == 0) {
            return;
        }
        if (block_.statements.size() == limits::file_statements) {
            fail_at({source_, site_.line, site_.column},
                    "a file may hold at most " + with_commas(limits::file_statements) + " statements");
        }
        block_.statements.push_back({{block_.text.data() + start_, end_ - start_}, site_});
        end_ = 0;
    }

    std::uint32_t column() const { return static_cast<std::uint32_t>(at_ - line_start_ + 1); }

    const Source& source_;
    std::string_view text_;
    std::uint32_t input_;
    Block block_;
    std::size_t at_ = 0;
    std::uint32_t line_ = 1;
    std::size_t line_start_ = 0;
    // The statement under way; `end_` is 0 while there is none.
    std::size_t start_ = 0;
    std::size_t end_ = 0;
    Site site_;
};

} // namespace

Block split_statements(const Source& source, std::uint32_t input) {
    if (source->text().find('\0') != std::string_view::npos) {
        throw Error("'" + source->name() + "' is neither text nor an ELF file; .incbin takes raw bytes");
    }
    return Splitter(source, input).split();
}

std::string_view skip_labels(std::string_view statement) {
    // In a macro's body, a label may still hold `\name`, `\@` and `\()`.
    const auto is_label_part = [](char c) {
        return is_name_part(c) || c == '\\' || c == '@' || c == '(' || c == ')';
    };
    for (Cursor cursor(statement);;) {
        const std::string_view rest = cursor.rest();
        cursor.skip(std::ranges::find_if_not(rest, is_label_part) - rest.begin());
        if (!cursor.accept(':')) {
            return rest;
        }
    }
}

} // namespace minuend::esi
