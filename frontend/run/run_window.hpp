#pragma once

#include "frontend/run/extension.hpp"
#include "frontend/run/session.hpp"
#include "frontend/terminal/notice.hpp"
#include "frontend/window/live_window.hpp"

namespace minuend {

/// The window of a run. It opens once the guest draws or asks for keys, and acts on the hotkeys.
class RunWindow {
public:
    using Clock = LiveWindow::Clock;

    RunWindow(Session& session, RunOptions options, const std::string& snapshot_path,
              RunExtensionList extensions);
    RunWindow(const RunWindow&) = delete;
    RunWindow& operator=(const RunWindow&) = delete;
    ~RunWindow() { session_.live().expect_window(nullptr); }

    /// The machine has run, so the picture may have changed.
    void mark_dirty() { is_dirty_ = true; }
    /// Opens the window, repaints it and handles its events, as each is due.
    /// Returns true if a waiting or resting guest should be woken.
    bool update();
    /// When update() next has work to do, unless an event comes first.
    Clock::time_point next_update() const;
    /// What to poll() for events; negative while there is no window.
    int descriptor() const { return window_ ? window_->event_descriptor() : -1; }

    bool is_open() const { return window_.has_value(); }
    bool is_paused() const { return paused_; }
    bool was_closed() const { return closed_; }
    /// Shows the last frame of the run, and returns true if the window is to stay open.
    bool finish();

private:
    bool is_window_due(Clock::duration check_period);
    void open();
    bool handle(const WindowEvent& event);
    void act_on_hotkey(WindowEvent::Kind key);
    void debug();
    void update_title();

    Session& session_;
    RunOptions options_;
    std::string snapshot_path_;
    RunExtensionList extensions_;

    std::optional<LiveWindow> window_;
    LiveWindow::Draw draw_ = [this](Picture& picture) { session_.machine().display()->draw(picture); };
    bool may_open_;
    bool has_drawn_ = false;
    Clock::time_point last_draw_check_;
    bool is_dirty_ = true;
    bool paused_ = false;
    bool closed_ = false;
    bool finished_ = false;
    Clock::time_point opened_;

    Clock::time_point last_title_;
    Clock::time_point next_title_;
    std::uint64_t instructions_at_title_ = 0;
    std::string speed_;
    Notice notice_;
};

} // namespace minuend
