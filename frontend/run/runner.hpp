#pragma once

#include "frontend/run/ending.hpp"
#include "frontend/run/run_window.hpp"
#include "frontend/terminal/interrupts.hpp"
#include "frontend/terminal/status_line.hpp"

namespace minuend {

/// The run loop. It runs a session in slices of a few milliseconds, and between them handles input,
/// output, signals and the window.
class Runner {
public:
    /// `snapshot_path` is the file of the window's first snapshot slot; if empty, `minuend.snapshot`.
    Runner(Session& session, const RunOptions& options, const std::string& snapshot_path = {},
           RunExtensionList extensions = {});

    /// Calls `advance` until the run is over. An Error on the way is returned in the Ending, so that the
    /// caller can still write its outputs. While the Runner lives, Ctrl-C does not kill the process.
    Ending run(const Advance& advance);
    /// Unless the run was interrupted, shows its last frame. With `--hold`, waits for the window to close.
    void show_last_frame(const Ending& ending);

private:
    using Clock = RunWindow::Clock;

    /// Returns false when the run is over.
    bool step(const Advance& advance, Ending& ending);
    Stop run_slice(const Advance& advance);
    /// When a guest that returned `stop` is next to run, unless input wakes it. None if the run is over.
    std::optional<Clock::time_point> wake_time(Stop stop);
    /// Updates the window until the next slice may start: `deadline` has passed or input has woken the guest,
    /// the pacer allows it, and the run is not paused.
    void idle_until(Clock::time_point deadline);
    bool is_interrupted() const { return interrupts_.requested() || window_.was_closed(); }

    Session& session_;
    RunExtensionList extensions_;
    Limits limits_;
    bool quiet_;
    std::uint64_t slice_instructions_;
    Pacer pacer_;
    Interrupts interrupts_;
    RunWindow window_;
    StatusLine status_line_;
};

} // namespace minuend
