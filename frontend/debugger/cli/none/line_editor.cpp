#include "frontend/debugger/cli/line_editor.hpp"

#include "frontend/debugger/cli/terminal_ui.hpp"
#include "frontend/terminal/status_line.hpp"

#include <cstdio>

// The fallback for builds without libedit, which relies on the terminal's line editing.

namespace minuend::debug {

LineEditor::LineEditor(const Shell& shell) : shell_(shell), history_(nullptr), editor_(nullptr) {
    note("this copy of minuend was built without libedit, so commands have no history or completion");
}

LineEditor::~LineEditor() = default;

std::optional<std::string> LineEditor::read_line() {
    std::fputs("(minuend) ", stderr);
    std::string line;
    while (const std::optional<char> byte = read_terminal_byte()) {
        if (*byte == '\n') {
            return line;
        }
        line += *byte;
    }
    return std::nullopt;
}

} // namespace minuend::debug
