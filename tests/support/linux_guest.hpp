#pragma once

#include <cstdint>
#include <string>

namespace minuend::test {

/// The settings of linux_guest.s, a guest that behaves as ESI Linux does at its prompt.
struct LinuxGuest {
    enum class Turns : std::uint8_t { even, periodic, by_counter_bits };

    bool counts = true;  ///< whether each turn of the idle loop adds to a counter, as the kernel's does
    unsigned off = 1500; ///< instructions of a turn with interrupts off
    unsigned on = 500;   ///< and on
    Turns turns = Turns::even;
    unsigned jiffies = 100'000;
    unsigned draw_at = 100'000; ///< the tick at which its first pixel turns white
    std::string command_line = "console=tty0 loglevel=7";

    // Where it keeps its counts.
    static constexpr std::uint64_t interrupts_at = 0x400;
    static constexpr std::uint64_t jiffies_at = 0x404;
    static constexpr std::uint64_t polls_at = 0x408; ///< one for each interrupt that finds a tick due

    std::string source() const;
};

/// A guest that waits for `waits` periods of `microseconds` each, by polling the clock, and then halts. It
/// runs `work` instructions before each wait.
std::string clock_polling_source(unsigned waits, unsigned microseconds, unsigned work);

} // namespace minuend::test
