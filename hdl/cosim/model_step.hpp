#pragma once

#include "machines/subleq/cpu/machine.hpp"

#include <span>

namespace minuend::hdl {

struct ModelTransfer : Transfer {
    unsigned clocks = 0;
    bool raises_irq = false;
    bool raises_halt = false;
    Word overwritten = 0; ///< for a write, the word's previous value
};

/// The record of one instruction on the cycle engine, which a core is compared with.
struct ModelStep {
    static constexpr unsigned max_transfers = 13;

    /// Runs the machine's next instruction.
    void run(subleq::SubleqMachine& machine);

    std::span<const ModelTransfer> transfers() const { return {made.data(), count}; }
    bool faults() const { return stop == Stop::fault; }

    std::uint64_t number = 0; ///< from 1
    subleq::Cpu::Instruction instruction;
    std::array<ModelTransfer, max_transfers> made;
    unsigned count = 0;

    // If it retired
    Address next_pc = 0;
    bool halts = false;

    // If it did not
    std::optional<Stop> stop;
    Transfer refused;
    bool bus_refuses = false; ///< the fault is a bus error; otherwise a core must detect it itself
};

} // namespace minuend::hdl
