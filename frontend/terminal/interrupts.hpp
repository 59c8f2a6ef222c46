#pragma once

#include <csignal>
#include <utility>
#include <vector>

namespace minuend {

/// Handles signals for as long as it lives. Those that the process was told to ignore stay ignored.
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

/// While one exists, Ctrl-C, SIGTERM and SIGHUP only ask for a stop, and break off a blocking call.
/// If the request goes unheeded for a second, another one ends the process.
class Interrupts {
public:
    Interrupts();

    /// The signal that has arrived, or 0.
    int signal() const;
    bool requested() const { return signal() != 0; }
    /// The exit status that a shell expects after that signal: 130 for Ctrl-C.
    int exit_status() const { return 128 + signal(); }
    void clear();

    /// For code that waits on behalf of whoever holds the Interrupts.
    static bool any_requested();

private:
    SignalHandlers handlers_;
};

} // namespace minuend
