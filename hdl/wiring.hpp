#pragma once

#include "hdl/shim/core.hpp"
#include "machines/subleq/cpu/machine.hpp"

namespace minuend::hdl {

// Drives a core's input pins from a machine, for the rtl engine and for cosim.

/// Resets a core so that it takes over at the machine's PC, and gives the first clock after the reset.
inline void reset_core(Core& core, const subleq::SubleqMachine& machine) {
    constexpr int reset_clocks = 4;
    const subleq::InterruptController& interrupts = machine.cpu().interrupts();
    core.in = {.reset = true,
               .start_pc = machine.cpu().registers().pc,
               .irq_vector = interrupts.has_vector() ? interrupts.vector_address() : 0};
    for (int i = 0; i < reset_clocks; ++i) {
        core.clock();
    }
    core.in.reset = false;
    core.clock();
}

/// Whether the bus answers with an error: nothing is mapped there, or a fetch or pointer names the I/O port.
inline bool is_bus_error(const subleq::SubleqMachine& machine, Address address, TransferKind kind) {
    const bool wants_memory = kind == TransferKind::fetch || kind == TransferKind::pointer;
    return machine.bus().region_at(address) == nullptr || (wants_memory && address == machine.spec().io_port);
}

inline bool gives_input(const Bus::Slot& slot) {
    return slot.type == "console" || slot.type == "input_port" ||
           (slot.type == "keyboard" && slot.device->words() != 0);
}

inline bool takes_output(const Bus::Slot& slot) {
    return slot.type == "console" || slot.type == "output_port";
}

/// One clock in which the bus does not answer. The data lines carry `noise`.
inline void give_wait_state(Core& core, Word noise = 0) {
    core.in.ack = core.in.error = core.in.irq = core.in.halt = false;
    core.in.data = noise;
    core.clock();
}

inline void give_ack(Core& core, Word data, bool irq, bool halt) {
    core.in.ack = true;
    core.in.error = false;
    core.in.irq = irq;
    core.in.halt = halt;
    core.in.data = data;
    core.clock();
}

} // namespace minuend::hdl
