#pragma once

// This folder is also compiled into each core that is built at run time, so it includes nothing
// from the rest of the project.

#include <cstdint>
#include <vector>

namespace minuend::hdl {

struct CoreInputs {
    bool reset = false;
    bool ack = false;
    bool error = false;
    bool irq = false;
    bool halt = false;
    std::uint64_t data = 0;
    std::uint64_t start_pc = 0;
    std::uint64_t irq_vector = 0;
};

struct CoreOutputs {
    bool cycle = false;
    bool strobe = false;
    bool writes = false;
    std::uint8_t kind = 0;
    std::uint64_t address = 0;
    std::uint64_t data = 0;

    std::uint64_t ahead_address = 0;
    bool ahead_writes = false;
    bool is_difference = false;

    bool retired = false;
    bool halted = false;
    bool faulted = false;
    std::uint64_t retired_pc = 0;
    std::uint64_t next_pc = 0;
    std::uint64_t value = 0;

    bool requests() const { return cycle && strobe; }
};

/// Which of the ports that a user's core may leave out it has.
struct OptionalPorts {
    bool next_pc = false;
    bool value = false;
    bool fault = false;
};

/// A simulated CPU, seen from its pins.
class Core {
public:
    virtual ~Core() = default;

    /// Applies `in`, gives one rising edge, and updates `out`. Throws std::runtime_error if the Verilog
    /// ends the simulation or never settles.
    virtual void clock() = 0;
    /// Records every signal from now until end_wave(), with the coming clock at `time` tens of ns.
    virtual void start_wave(const char* path, std::uint64_t time) = 0;
    virtual void end_wave() = 0;

    // A core that a binding attaches has `in_pins` and `out_pins`, and leaves `in` and `out` alone.

    /// Applies `in_pins` and updates `out_pins`, with no edge of the clock. Only this updates them.
    virtual void settle() {}
    /// Copies words into the core's own memories, from their start.
    virtual void load(const std::vector<std::uint64_t>& /*words*/) {}

    CoreInputs in;
    CoreOutputs out;
    OptionalPorts has;
    std::vector<std::uint64_t> in_pins;
    std::vector<std::uint64_t> out_pins;
};

/// Makes a core at power-on, for the caller to delete.
using CoreMaker = Core* (*)();

} // namespace minuend::hdl
