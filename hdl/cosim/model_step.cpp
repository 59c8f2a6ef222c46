#include "hdl/cosim/model_step.hpp"

#include "hdl/wiring.hpp"

namespace minuend::hdl {

void ModelStep::run(subleq::SubleqMachine& machine) {
    subleq::Cpu& cpu = machine.cpu();
    const subleq::Cpu::Instruction& now = cpu.instruction();
    const Address& target = now.addresses[machine.spec().target];
    const Address& result = now.addresses[machine.spec().result];
    const std::uint64_t& halt_pulses = machine.board().cpu_inputs.halt_pulses;
    number = machine.counters().instructions + 1;
    count = 0;
    Word next_overwritten = 0;
    subleq::Cpu::Tick tick;
    do {
        const bool was_interrupted = count != 0 && now.interrupted;
        const std::uint64_t pulses_before = halt_pulses;
        tick = cpu.tick();
        if (tick.stop) {
            refused = tick.transfer;
            bus_refuses = is_bus_error(machine, refused.address, refused.kind) ||
                          (refused.kind == TransferKind::source &&
                           (is_bus_error(machine, target, TransferKind::target) ||
                            is_bus_error(machine, result, TransferKind::write)));
            break;
        }
        const bool raises_irq = now.interrupted && !was_interrupted;
        made[count++] = {tick.transfer, tick.clocks, raises_irq, halt_pulses != pulses_before,
                         next_overwritten};
        if (tick.transfer.kind == TransferKind::source) {
            next_overwritten = machine.bus().peek(result).value_or(0);
        } else if (raises_irq) {
            next_overwritten = machine.bus().peek(cpu.interrupts().saved_pc_address()).value_or(0);
        }
    } while (!tick.retired);
    stop = tick.stop;
    instruction = now;
    next_pc = cpu.registers().pc;
    halts = cpu.registers().halted;
}

} // namespace minuend::hdl
