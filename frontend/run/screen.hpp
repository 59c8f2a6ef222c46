#pragma once

#include "frontend/run/extension.hpp"
#include "frontend/run/session.hpp"
#include "frontend/terminal/notice.hpp"
#include "frontend/window/live_window.hpp"

namespace minuend {

/// The window of a run. It opens once the guest draws or asks for keys, and acts on the hotkeys.
class Screen {
public:
    using Clock = LiveWindow::Clock;

    /// `snapshot_path` is for F5 and F9.
    Screen(Session& session, RunOptions options, std::string snapshot_path, const RunExtensions& extensions);
    Screen(const Screen&) = delete;
    Screen& operator=(const Screen&) = delete;
    ~Screen();

    /// The machine has run, so the picture may have changed.
    void touch() { is_stale_ = true; }
    /// Opens the window, repaints it and handles its events, as each is due. `status` is for the title.
    /// Returns true if something has happened that a waiting guest should be run for.
    bool update(const std::function<std::string()>& status);
    /// When update() next has work to do, unless an event comes first.
    Clock::time_point next_update() const;
    /// What to poll() for events; negative while there is no window.
    int descriptor() const { return window_ ? window_->event_descriptor() : -1; }

    bool is_open() const { return window_.has_value(); }
    bool is_paused() const { return paused_; }
    bool was_closed() const { return closed_; }
    /// The run is over. Shows its last picture, and returns true if the window is to stay open.
    bool finish();

private:
    bool is_window_due(Clock::duration since_last_look);
    void open();
    void draw(Picture& picture) const;
    bool handle(const WindowEvent& event);
    void act_on_hotkey(WindowEvent::Kind key);
    void debug();
    void update_title(const std::function<std::string()>& status);

    Session& session_;
    RunOptions options_;
    std::string snapshot_path_;
    const RunExtensions& extensions_;

    std::optional<LiveWindow> window_;
    bool may_open_;
    bool has_drawn_ = false;
    Clock::time_point last_look_;
    bool is_stale_ = true;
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
