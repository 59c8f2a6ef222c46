#include "hdl/rtl_engine.hpp"

#include "core/error.hpp"
#include "hdl/wiring.hpp"

#include <fmt/core.h>

namespace minuend::hdl {

RtlEngine::RtlEngine(subleq::SubleqMachine& machine, std::unique_ptr<Core> core)
    : machine_(machine), core_(std::move(core)) {}

Stop RtlEngine::run(const Limits& limits) {
    // An instruction that a debugger has left half done is in the model's registers, not the core's.
    if (!machine_.cpu().between_instructions()) {
        if (const std::optional<Stop> stop = machine_.cpu().step()) {
            return *stop;
        }
    }
    reset_core(*core_, machine_);
    std::uint64_t& cycles = machine_.board().counters.cycles;
    for (;;) {
        if (const std::optional<Stop> stop = machine_.due_stop(limits)) {
            return *stop;
        }
        const std::uint64_t cycles_at_start = cycles;
        if (const std::optional<Stop> stop = run_instruction()) {
            cycles = cycles_at_start;
            return *stop == Stop::fault ? explain_fault() : *stop;
        }
        commit();
    }
}

std::optional<Stop> RtlEngine::run_instruction() {
    const CoreOutputs& out = core_->out;
    touched_.clear();
    read_source_ = subtracted_ = interrupted_ = false;
    do {
        if (!out.requests()) {
            return Stop::fault;
        }
        Transfer transfer{out.address, out.data, static_cast<TransferKind>(out.kind)};
        if (const std::optional<Stop> stop = stop_before(transfer)) {
            return stop;
        }
        serve(transfer);
    } while (!out.retired);
    return std::nullopt;
}

/// The source read is the first transfer with side effects, and `o_wb_ahead_adr` then gives the target's
/// address. Both are checked before it, so that an instruction which cannot finish changes nothing.
std::optional<Stop> RtlEngine::stop_before(const Transfer& transfer) const {
    if (is_bus_error(machine_, transfer.address, transfer.kind)) {
        return Stop::fault;
    }
    if (transfer.kind != TransferKind::source) {
        return std::nullopt;
    }
    const CoreOutputs& out = core_->out;
    if (is_bus_error(machine_, out.ahead_address, TransferKind::target)) {
        return Stop::fault;
    }
    Readiness readiness = machine_.bus().poll(transfer.address, TransferKind::source);
    if (readiness == Readiness::ready && !out.ahead_writes) {
        readiness = machine_.bus().poll(out.ahead_address, TransferKind::target);
    }
    if (readiness == Readiness::ready) {
        return std::nullopt;
    }
    return readiness == Readiness::waiting ? Stop::waiting : Stop::input;
}

void RtlEngine::serve(Transfer& transfer) {
    const subleq::Spec& spec = machine_.spec();
    const CpuInputs& inputs = machine_.board().cpu_inputs;
    const std::uint64_t halt_pulses = inputs.halt_pulses;
    const unsigned clocks = machine_.bus().perform(transfer);
    machine_.board().counters.cycles += clocks;
    read_source_ = read_source_ || transfer.kind == TransferKind::source;
    if (spec.count_accesses && !interrupted_) {
        touched_.push_back(transfer.address);
    }
    const bool irq = core_->out.is_difference && machine_.cpu().interrupts().after_subtraction(
                                                     transfer.address, spec.is_taken(transfer.data));
    subtracted_ = subtracted_ || core_->out.is_difference;
    interrupted_ = interrupted_ || irq;
    for (unsigned i = 1; i < clocks; ++i) {
        give_wait_state(*core_);
    }
    give_ack(*core_, transfer.data, irq, inputs.halt_pulses != halt_pulses);
}

void RtlEngine::commit() {
    const subleq::Spec& spec = machine_.spec();
    const CoreOutputs& out = core_->out;
    subleq::Registers& registers = machine_.cpu().registers();
    registers.pc = out.next_pc;
    registers.halted = out.halted;
    bool& halt = machine_.board().cpu_inputs.halt;
    if (!subtracted_) {
        // The core does not mark the last transfer of an I/O instruction, so a halt there never reaches its
        // pin.
        machine_.cpu().interrupts().after_io();
        registers.halted = out.halted || halt;
    }
    halt = false;
    // Only an exit reads no source. The port that it names counts as accessed all the same.
    if (!read_source_ && spec.io_port) {
        registers.exit_value = out.value;
        if (spec.count_accesses) {
            touched_.push_back(*spec.io_port);
        }
    }
    for (const Address address : touched_) {
        machine_.cpu().accesses().touch(address >> spec.shape.address_shift);
    }
    ++machine_.board().counters.instructions;
}

/// A core does not report the cause of a fault, so the model runs the same instruction to find it.
Stop RtlEngine::explain_fault() {
    const Address pc = machine_.cpu().registers().pc;
    if (machine_.cpu().step() != Stop::fault) {
        throw Error(
            fmt::format("the Verilog core faults at {:#x}, and the model does not; cosim shows why", pc));
    }
    return Stop::fault;
}

} // namespace minuend::hdl
