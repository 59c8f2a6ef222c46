#pragma once

#include "frontend/debugger/core/shell.hpp"

struct editline;
struct history;

namespace minuend::debug {

/// Reads commands from the terminal with libedit, and keeps their history in a file.
class LineEditor {
public:
    explicit LineEditor(const Shell& shell);
    LineEditor(const LineEditor&) = delete;
    LineEditor& operator=(const LineEditor&) = delete;
    ~LineEditor();

    /// Empty at the end of input, or if a signal interrupts the read.
    std::optional<std::string> read_line();

private:
    static unsigned char complete(editline* editor, int key);

    const Shell& shell_;
    std::string history_path_;
    struct history* history_;
    editline* editor_;
};

} // namespace minuend::debug
