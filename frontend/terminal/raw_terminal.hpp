#pragma once

#include "frontend/terminal/interrupts.hpp"

namespace minuend {

/// While it lives, the terminal on stdin passes each key on at once and does not echo it. Ctrl-C and
/// Ctrl-Z still work. The old settings come back on destruction, on suspension and on a fatal signal.
class RawTerminal {
public:
    RawTerminal();
    RawTerminal(const RawTerminal&) = delete;
    RawTerminal& operator=(const RawTerminal&) = delete;
    ~RawTerminal();

    /// The terminal's end-of-file key, usually Ctrl-D.
    char end_key() const;

    /// False while the terminal on stdin belongs to another job, when reading it would stop the process.
    static bool is_foreground();
    /// For signal handlers: puts back the old settings, if any, and takes the signal's default action.
    static void restore_and_die(int signal);

private:
    SignalHandlers handlers_;
};

} // namespace minuend
