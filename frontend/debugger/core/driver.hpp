#pragma once

#include "frontend/debugger/core/shell.hpp"
#include "frontend/run/session.hpp"

namespace minuend::debug {

/// Connects a Shell to a Session, and services the session's input and output between slices.
class Driver {
public:
    Driver(Session& session, std::uint64_t history_bytes);

    Session& session() const { return session_; }
    Shell& shell() { return shell_; }
    void set_output(TextSink print) { print_ = std::move(print); }

    /// Does a few milliseconds of the shell's work. After `waiting` or `resting`, call wait().
    Debugger::Progress advance(std::uint64_t max_steps = unlimited);
    /// Sleeps until input or a signal arrives, the guest's sleep ends, or `longest` has passed.
    void wait(std::chrono::milliseconds longest) const;
    /// Silently goes to the latest moment, so that the session can run on without the debugger.
    void return_to_present();

private:
    void print(std::string_view text);
    bool is_resting() const;

    Session& session_;
    TextSink print_;
    Shell shell_;
    bool guest_sleeps_ = false;
};

} // namespace minuend::debug
