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
    /// F5 and F9 use `snapshot_path`, or `minuend.snapshot` if it is empty.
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
    /// Updates the window until `deadline` or until the guest has input, and for as long as it is paused.
    void idle_until(Clock::time_point deadline);
    bool is_interrupted() const { return interrupts_.requested() || window_.was_closed(); }

    Session& session_;
    RunExtensionList extensions_;
    Limits limits_;
    bool quiet_;
    std::uint64_t slice_instructions_;
    Interrupts interrupts_;
    RunWindow window_;
    StatusLine status_line_;
};

} // namespace minuend
