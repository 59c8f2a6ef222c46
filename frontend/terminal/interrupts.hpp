#pragma once

#include <csignal>
#include <utility>
#include <vector>

namespace minuend {

/// Installs signal handlers, and restores the previous ones when destroyed. Ignored signals stay ignored.
class SignalHandlers {
public:
    SignalHandlers() = default;
    SignalHandlers(const SignalHandlers&) = delete;
    SignalHandlers& operator=(const SignalHandlers&) = delete;
    ~SignalHandlers();

    void add(int signal, void (*handler)(int), int flags = 0);
    /// Whether the signal has its default action, as opposed to a handler or being ignored.
    static bool is_default(int signal);

private:
    std::vector<std::pair<int, struct sigaction>> previous_;
};

/// While one exists, Ctrl-C, SIGTERM and SIGHUP set a flag and interrupt blocking calls.
/// Another such signal more than a second later kills the process.
class Interrupts {
public:
    Interrupts();

    /// The signal that has arrived, or 0.
    static int signal();
    bool requested() const { return signal() != 0; }
    /// The exit status that a shell expects after that signal: 130 for Ctrl-C.
    int exit_status() const { return 128 + signal(); }
    void clear();

    /// As requested(), for code that has no reference to the Interrupts.
    static bool any_requested() { return signal() != 0; }

private:
    SignalHandlers handlers_;
};

} // namespace minuend
