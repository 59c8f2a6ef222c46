#pragma once

#include "frontend/run/extension.hpp"
#include "frontend/run/pacer.hpp"
#include "frontend/run/snapshot_slots.hpp"
#include "frontend/window/live_window.hpp"

namespace minuend {

/// The window of a run. It opens once the guest draws or asks for keys, and acts on the hotkeys.
class RunWindow {
public:
    using Clock = LiveWindow::Clock;

    RunWindow(Session& session, Pacer& pacer, RunOptions options, const std::string& snapshot_path,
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

    /// Prints a note, and shows it in the window if there is one.
    void notify(const std::string& text);

    /// Tells the user if the guest's shell is on a screen that will not be shown.
    void note_unseen_shell() const;

    bool is_open() const { return window_.has_value(); }
    bool is_paused() const { return paused_ || slots_.is_asking(); }
    bool was_closed() const { return closed_; }
    /// Shows the last frame of the run, and returns true if the window is to stay open.
    bool finish();

private:
    bool is_window_due(Clock::duration check_period);
    void open();
    /// These return true if a waiting or resting guest should be woken.
    bool handle_typing(const WindowEvent& event);
    bool handle_hotkey(const WindowEvent& event);
    void answer(bool yes);
    void debug();
    void update_title();

    Session& session_;
    Pacer& pacer_;
    RunOptions options_;
    SnapshotSlots slots_;
    RunExtensionList extensions_;

    std::optional<LiveWindow> window_;
    LiveWindow::Draw draw_ = [this](Picture& picture) { session_.machine().display()->draw(picture); };
    bool may_open_;
    bool has_drawn_ = false;
    Clock::time_point last_draw_check_;
    bool is_dirty_ = true;
    bool paused_ = false;
    std::set<std::int32_t> withheld_keys_; ///< pressed during a question, and not yet released
    bool closed_ = false;
    bool finished_ = false;
    Clock::time_point opened_;

    Clock::time_point last_title_;
    Clock::time_point next_title_;
    std::uint64_t instructions_at_title_ = 0;
    std::string speed_;
};

} // namespace minuend
