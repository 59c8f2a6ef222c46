#pragma once

#include "frontend/debugger/core/driver.hpp"
#include "frontend/terminal/interrupts.hpp"

namespace minuend::debug {

/// The debugger on stdin and stderr. stdout stays the guest's.
class TerminalFace {
public:
    TerminalFace(Driver& driver, Interrupts& interrupts);
    TerminalFace(const TerminalFace&) = delete;
    TerminalFace& operator=(const TerminalFace&) = delete;
    ~TerminalFace() { driver_.speak_through(nullptr); }

    /// Carries out whatever is queued. A signal breaks it off.
    void work();
    /// Reads and carries out commands until `quit`, the end of input, or a signal other than Ctrl-C.
    void converse();

private:
    void say(std::string_view text);

    Driver& driver_;
    Interrupts& interrupts_;
    std::uint64_t output_seen_ = 0;
};

} // namespace minuend::debug
