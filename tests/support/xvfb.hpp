#pragma once

#include "core/picture.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"

namespace minuend::test {

/// An X server of the test's own, 1280x1024 and with no window manager:
///
///     Xvfb screen;
///     Process minuend(minuend_command({"run"}), {.environment = screen.environment()});
///     screen.focus_window("Minuend");
///     screen.xdotool({"key", "a"});
///     CHECK(screen.comes_to_show(0, 0, 0xFF0000));
class Xvfb {
public:
    /// Auto-repeat is off by default, because on a busy host xdotool may release a key late.
    explicit Xvfb(bool repeats_keys = false);
    Xvfb(const Xvfb&) = delete;
    Xvfb& operator=(const Xvfb&) = delete;
    ~Xvfb();

    /// For ProcessOptions.
    std::vector<std::string> environment() const { return {"DISPLAY=" + display_}; }
    /// Runs xdotool and returns its output without the last line end. Throws if it fails.
    std::string xdotool(std::vector<std::string> arguments) const;

    /// SIGTERM ends the server, and SIGSTOP freezes it.
    void signal(int number) const { server_.signal(number); }

    bool has_window(const std::string& title_pattern) const;
    /// Waits for a window with such a title and gives it the keyboard. The calls below refer to it.
    void focus_window(const std::string& title_pattern);
    /// The window's id, for xdotool.
    const std::string& window() const { return window_; }
    std::string window_title() const { return xdotool({"getwindowname", window_}); }
    /// The part of the window that is on the screen.
    Picture window_picture() const;

    // Each of these waits for its condition, and returns false on a timeout.
    bool title_comes_to_hold(std::string_view text) const;
    bool comes_to_show(const std::function<bool(const Picture&)>& condition) const;
    bool comes_to_show(std::uint32_t x, std::uint32_t y, std::uint32_t colour) const;

private:
    Outcome search(const std::string& title_pattern) const;

    Scratch folder_;
    Process server_;
    std::string display_;
    std::string window_;
};

inline std::uint32_t pixel_at(const Picture& picture, std::uint32_t x, std::uint32_t y) {
    return picture.pixels.at(std::size_t{y} * picture.width + x);
}

} // namespace minuend::test
