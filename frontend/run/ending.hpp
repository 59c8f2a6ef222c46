#pragma once

#include "frontend/run/session.hpp"

#include <exception>

namespace minuend {

/// How a run ended.
struct Ending {
    Stop stop = Stop::limit;  ///< what the machine last returned
    bool interrupted = false; ///< by a signal, by closing the window, or by `failure`
    int signal = 0;
    std::exception_ptr failure; ///< an Error on the host's side, such as a closed pipe

    bool is(Stop wanted) const { return !interrupted && stop == wanted; }
    /// As in the report: halted, limit, fault, input or interrupted.
    std::string_view name() const;
    int exit_status(const Machine& machine) const;
};

/// Says on stderr how a run ended, unless it halted after printing or drawing. Returns the exit status, or
/// throws the failure.
int report_ending(Session& session, const Ending& ending, bool quiet);

} // namespace minuend
