#pragma once

#include "frontend/debugger/core/shell.hpp"

struct editline;
struct history;

namespace minuend::debug {

/// Reads commands from the terminal with libedit. Their history lasts from one session to the next.
class LineEditor {
public:
    explicit LineEditor(const Shell& shell);
    LineEditor(const LineEditor&) = delete;
    LineEditor& operator=(const LineEditor&) = delete;
    ~LineEditor();

    /// Empty at the end of input, and if a signal broke it off.
    std::optional<std::string> read_line();

private:
    static unsigned char complete(editline* editor, int key);

    const Shell& shell_;
    std::string history_path_;
    struct history* history_;
    editline* editor_;
};

} // namespace minuend::debug
