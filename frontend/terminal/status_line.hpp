#pragma once

#include <chrono>
#include <string>
#include <string_view>

namespace minuend {

/// Prints `minuend: TEXT` as a line on stderr.
void note(std::string_view text);
/// Prints finished diagnostics on stderr.
void show_warnings(std::string_view warnings);

/// One line on stderr that is rewritten in place, and wiped at the end. Quick work never shows it.
/// Where stderr is no terminal, it adds a plain line every few seconds instead.
class StatusLine {
public:
    StatusLine();
    StatusLine(const StatusLine&) = delete;
    StatusLine& operator=(const StatusLine&) = delete;
    ~StatusLine() { clear(); }

    bool is_on_terminal() const { return on_terminal_; }
    /// Whether it is time for new text.
    bool is_due() const { return std::chrono::steady_clock::now() >= next_; }
    /// Does nothing unless is_due().
    void show(std::string_view text);
    /// Makes way for other output.
    void clear();

private:
    void schedule();

    bool on_terminal_;
    bool showing_ = false;
    std::chrono::steady_clock::time_point next_;
};

} // namespace minuend
