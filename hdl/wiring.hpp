#pragma once

#include "hdl/shim/core.hpp"
#include "machines/subleq/cpu/machine.hpp"

namespace minuend::hdl {

// What lies between a core's pins and a machine's devices, for the rtl engine and cosim alike.

/// Resets a core so that it takes over at the machine's PC, and gives the first clock after the reset.
void reset_core(Core& core, const subleq::SubleqMachine& machine);

/// Whether the bus answers with an error: nothing is mapped there, or the I/O port is taken for memory.
inline bool is_bus_error(const subleq::SubleqMachine& machine, Address address, TransferKind kind) {
    const bool wants_memory = kind == TransferKind::fetch || kind == TransferKind::pointer;
    return machine.bus().region_at(address) == nullptr || (wants_memory && address == machine.spec().io_port);
}

/// Whether a transfer raises the core's halt line.
inline bool pulls_halt(const subleq::SubleqMachine& machine, const Transfer& transfer) {
    return transfer.kind >= TransferKind::source && machine.cpu().is_halt_port(transfer.address);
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

inline void give_error(Core& core) {
    core.in.ack = core.in.irq = core.in.halt = false;
    core.in.error = true;
    core.clock();
}

} // namespace minuend::hdl
