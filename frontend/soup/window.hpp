#pragma once

#include "frontend/soup/progress.hpp"
#include "frontend/window/live_window.hpp"

namespace minuend::soup {

/// Shows the soup above a plot of its entropy.
class SoupWindow {
public:
    /// Writes a checkpoint and returns its name.
    using Save = std::function<std::string()>;

    /// Throws an Error that says why, if no window can be opened.
    SoupWindow();

    /// Acts on keys, and redraws if a frame is due. Cheap enough to call after every epoch.
    void update(const Experiment& experiment, Progress& progress, const Save& save);
    /// Blocks until a window event arrives, for at most 100 ms.
    void wait_for_event() const;

    bool is_paused() const { return paused_; }
    bool is_closed() const { return closed_; }

private:
    void draw(const Experiment& experiment, Picture& picture) const;
    void handle(const WindowEvent& event, const Experiment& experiment, const Save& save);

    LiveWindow window_;
    bool paused_ = false;
    bool closed_ = false;
    bool shows_bytes_ = false;
    LiveWindow::Clock::time_point next_poll_;
};

} // namespace minuend::soup
