#include "frontend/debugger/cli/line_editor.hpp"

#include "frontend/terminal/interrupts.hpp"
#include "frontend/terminal/status_line.hpp"

#include <cstdio>
#include <poll.h>
#include <unistd.h>

// Without libedit, the terminal's own line editing serves.

namespace minuend::debug {

LineEditor::LineEditor(const Shell& shell) : shell_(shell), history_(nullptr), editor_(nullptr) {
    note("this copy of minuend was built without libedit, so commands have no history or completion");
}

LineEditor::~LineEditor() = default;

std::optional<std::string> LineEditor::read_line() {
    constexpr int patience_milliseconds = 50;
    std::fputs("(minuend) ", stderr);
    std::string line;
    while (!Interrupts::any_requested()) {
        pollfd input{STDIN_FILENO, POLLIN, 0};
        if (poll(&input, 1, patience_milliseconds) <= 0) {
            continue;
        }
        char byte = 0;
        if (read(STDIN_FILENO, &byte, 1) != 1) {
            break;
        }
        if (byte == '\n') {
            return line;
        }
        line += byte;
    }
    return std::nullopt;
}

} // namespace minuend::debug
