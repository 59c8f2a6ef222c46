#pragma once

#include "frontend/window/window.hpp"

#include <functional>

namespace minuend {

/// A Window on the main thread, for use from another thread whose work never waits for the display:
///
///     while (working) {
///         work_for_a_few_milliseconds();
///         window.refresh([&](Picture& picture) { draw(picture); });
///         for (const WindowEvent& event : window.events()) { ... }
///     }
class LiveWindow {
public:
    using Clock = std::chrono::steady_clock;
    /// Must set the size and every pixel; the picture that it is given holds an old frame.
    using Draw = std::function<void(Picture&)>;

    /// Throws an Error that says why, if no window can be opened.
    explicit LiveWindow(const WindowOptions& options);
    /// Waits at most two seconds for the window to close.
    ~LiveWindow();

    /// Whether a window's thread is still inside SDL or Xlib, because its display was lost or froze.
    static bool any_left_running();

    /// Shows a new frame if one is due: 60 times a second, or less often if drawing would otherwise take
    /// more than a twentieth of the caller's time, or while the picture is unchanged. Returns whether it did.
    bool refresh(const Draw& draw);
    Clock::time_point next_frame() const { return next_frame_; }
    /// Shows a new frame now.
    void show(const Draw& draw);
    void set_title(std::string title);
    /// Prints a note on stderr, and shows it over the picture for a few seconds.
    void notify(std::string text);
    /// Shows text over the picture until it is replaced; an empty text removes it.
    void set_question(std::string text);

    /// The events since the last call. Never waits. Throws if the window's thread has failed,
    /// or the display is lost.
    std::vector<WindowEvent> events();
    /// A file descriptor that poll() finds readable while there are events.
    int event_descriptor() const;

    /// Runs `use` on the window's thread and waits for it, so it may also touch what the caller owns.
    /// Throws an Error if the display is lost; `use` then stays blocked forever inside SDL.
    void run_on_window_thread(const std::function<void(Window&)>& use);

private:
    void post(std::function<void(Window&)> task);

    struct Shared;
    std::shared_ptr<Shared> shared_; ///< the event loop may outlive this
    Picture drawing_;
    Clock::time_point next_frame_;
};

/// Saves `minuend-N.png` in the working folder, with the first N that is free, and returns that name.
std::string save_numbered_screenshot(const Picture& picture);

} // namespace minuend
