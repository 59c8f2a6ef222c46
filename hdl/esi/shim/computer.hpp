#pragma once

#include <array>
#include <cstdint>

// This header is also compiled at run time, into the library that holds the verilated computer.

namespace minuend::soc {

/// The four words that the RAM's port moves at once.
using RamLine = std::array<std::uint32_t, 4>;

struct RamRequest {
    bool strobe = false;
    bool writes = false;
    bool is_video = false;
    std::uint8_t selected = 0; ///< a bit for each word
    std::uint32_t address = 0; ///< in bytes
    RamLine data{};
};

struct VideoSignal {
    bool hsync = false;
    bool vsync = false;
    bool enabled = false;
    std::uint32_t rgb = 0;
};

/// The input pins of esi_computer.v.
struct Inputs {
    bool reset = false;
    bool cpu_reset = false;
    bool ram_ack = false;
    RamLine ram_data{};
    bool sets_time = false;
    std::uint64_t seconds = 0;
    std::uint32_t nanoseconds = 0;
    bool serial_rx = true;
    bool hangup = false;
    bool ps2_clock = true;
    bool ps2_data = true;
};

/// The outputs that depend on registers alone.
struct Outputs {
    RamRequest ram;
    VideoSignal video;
    bool serial_tx = true;
    bool serial_rts = false;
    bool ps2_inhibit = false;
    bool halted = false;
    bool faulted = false;
    bool retired = false;
    std::uint32_t next_pc = 0;
    std::uint32_t value = 0;
    bool timer_armed = false;
    std::uint32_t timer_remaining = 0;
};

/// The CPU's bus, once this clock's inputs have taken effect.
struct CpuBus {
    bool strobe = false;
    bool ack = false;
    bool refused = false;
    bool irq = false;
    std::uint8_t kind = 0;
    std::uint32_t address = 0;
    std::uint32_t written = 0;
    std::uint32_t read = 0;
};

/// A simulation of esi_computer.v. Each clock is a settle() and then an edge().
class Computer {
public:
    virtual ~Computer() = default;

    /// Applies `in`, and updates `bus`.
    virtual void settle() = 0;
    /// Gives a rising edge, and updates `out`.
    virtual void edge() = 0;
    /// These do nothing unless it was built for waves.
    virtual void start_wave(const char* path) = 0;
    virtual void end_wave() = 0;

    Inputs in;
    Outputs out;
    CpuBus bus;
};

} // namespace minuend::soc
