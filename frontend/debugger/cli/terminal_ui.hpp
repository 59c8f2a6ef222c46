#pragma once

#include "frontend/debugger/core/driver.hpp"
#include "frontend/terminal/interrupts.hpp"

namespace minuend::debug {

/// Waits for a byte of stdin. Empty at the end of input, or once a signal has asked for a stop.
std::optional<char> read_terminal_byte();

/// The debugger's interface on stdin and stderr. Only the guest writes to stdout.
class TerminalUi {
public:
    TerminalUi(Driver& driver, Interrupts& interrupts);
    TerminalUi(const TerminalUi&) = delete;
    TerminalUi& operator=(const TerminalUi&) = delete;
    ~TerminalUi() { driver_.set_output(nullptr); }

    /// Runs the queued commands, until they end or a signal arrives.
    void run_queued();
    /// Reads and carries out commands until `quit`, the end of input, or a signal other than Ctrl-C.
    void interact();

private:
    void print(std::string_view text);

    Driver& driver_;
    Interrupts& interrupts_;
    std::uint64_t output_seen_ = 0;
};

} // namespace minuend::debug
