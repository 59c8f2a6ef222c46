#pragma once

#include <chrono>
#include <string>
#include <string_view>

namespace minuend {

/// Prints `minuend: TEXT` as a line on stderr.
void note(std::string_view text);
/// Prints already formatted diagnostics on stderr.
void show_warnings(std::string_view warnings);

/// One line on stderr that is rewritten in place, and erased at the end. It first appears after
/// a short delay. If stderr is not a terminal, it adds a plain line every few seconds instead.
class StatusLine {
public:
    StatusLine();
    StatusLine(const StatusLine&) = delete;
    StatusLine& operator=(const StatusLine&) = delete;
    ~StatusLine() { clear(); }

    bool is_on_terminal() const { return on_terminal_; }
    /// Whether it is time for new text.
    bool is_due() const {
        return Clock::now() - shown_at_ >= std::chrono::milliseconds(on_terminal_ ? 200 : 5000);
    }
    /// Does nothing unless is_due().
    void show(std::string_view text);
    /// Erases the line, so that other output can follow.
    void clear();

private:
    using Clock = std::chrono::steady_clock;

    bool on_terminal_;
    bool showing_ = false;
    Clock::time_point shown_at_ = Clock::now();
};

} // namespace minuend
