#pragma once

#include "frontend/debugger/core/shell.hpp"
#include "frontend/run/session.hpp"

namespace minuend::debug {

/// A shell on a session. Between slices it lets the session's input and output through.
class Driver {
public:
    Driver(Session& session, std::uint64_t history_bytes);

    Session& session() const { return session_; }
    Shell& shell() { return shell_; }
    /// Where the shell's text goes.
    void speak_through(Say say) { say_ = std::move(say); }

    /// Does a few milliseconds of the shell's work. After `waiting` or `resting`, call wait().
    Debugger::Progress advance(std::uint64_t most_steps = unlimited);
    /// Sleeps until the guest may go on, or a signal comes, or `longest` has passed.
    void wait(std::chrono::milliseconds longest) const;
    /// Silently goes to the latest moment, so that the session can run on without the debugger.
    void return_to_present();

private:
    void say(std::string_view text);
    void service();
    bool is_resting() const;

    Session& session_;
    Say say_;
    Shell shell_;
    bool rests_ = false;
};

} // namespace minuend::debug
