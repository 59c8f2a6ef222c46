#include "frontend/terminal/status_line.hpp"

#include "core/text/printable.hpp"

#include <cstdio>
#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

namespace minuend {

namespace {

/// Unlike fmt::print(), this does not throw, so a closed stderr does not end a run.
void put_on_stderr(std::string_view text) {
    std::fwrite(text.data(), 1, text.size(), stderr);
}

std::size_t terminal_columns() {
    winsize size{};
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col != 0 ? size.ws_col : 80;
}

} // namespace

void note(std::string_view text) {
    put_on_stderr(fmt::format("minuend: {}\n", printable_message(text)));
}

void show_warnings(std::string_view warnings) {
    put_on_stderr(warnings);
}

StatusLine::StatusLine() : on_terminal_(isatty(STDERR_FILENO) != 0) {}

void StatusLine::show(std::string_view text) {
    if (!is_due()) {
        return;
    }
    shown_at_ = Clock::now();
    if (text.empty()) {
        clear();
    } else if (on_terminal_) {
        put_on_stderr(fmt::format("\r{}\x1b[K", printable_line(text.substr(0, terminal_columns() - 1))));
        showing_ = true;
    } else {
        put_on_stderr(fmt::format("{}\n", printable_line(text)));
    }
}

void StatusLine::clear() {
    if (showing_) {
        put_on_stderr("\r\x1b[K");
        showing_ = false;
    }
}

} // namespace minuend
