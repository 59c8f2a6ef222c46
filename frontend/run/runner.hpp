#pragma once

#include "frontend/run/ending.hpp"
#include "frontend/run/screen.hpp"
#include "frontend/terminal/interrupts.hpp"
#include "frontend/terminal/status_line.hpp"

namespace minuend {

/// Runs a session in slices of a few milliseconds. In between it serves the terminal and the window.
class Runner {
public:
    /// F5 and F9 use `snapshot_path`, or `minuend.snapshot` if it is empty.
    Runner(Session& session, const RunOptions& options, const std::string& snapshot_path = {},
           const RunExtensions& extensions = no_extensions());

    /// Calls `advance` until the run is over. An Error on the way is returned in the Ending, so that the
    /// caller can still write its outputs. While the Runner lives, Ctrl-C does not kill the process.
    Ending run(const Advance& advance);
    /// Shows the last picture of a run that has ended by itself; with `--hold`, until the user has had
    /// enough.
    void linger(const Ending& ending);

private:
    using Clock = Screen::Clock;

    static const RunExtensions& no_extensions();

    /// Returns false when the run is over.
    bool step(const Advance& advance, Ending& ending);
    Stop run_slice(const Advance& advance);
    /// Serves the window until `deadline`, or until the guest has input; and for as long as it is paused.
    void idle_until(Clock::time_point deadline);
    bool is_interrupted() const { return interrupts_.requested() || screen_.was_closed(); }
    std::string status() const;

    Session& session_;
    const RunExtensions& extensions_;
    Limits limits_;
    bool quiet_;
    std::uint64_t slice_instructions_;
    Interrupts interrupts_;
    Screen screen_;
    StatusLine status_line_;
};

/// Says on stderr how a run ended, unless it halted and had something to show. Returns the exit status, or
/// throws the failure.
int conclude(Session& session, const Ending& ending, bool quiet);

} // namespace minuend
