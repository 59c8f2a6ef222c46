#include "hdl/cosim/checker.hpp"

#include "core/numbers.hpp"
#include "hdl/wiring.hpp"

#include <fmt/core.h>

namespace minuend::hdl {

Checker::Checker(const subleq::SubleqMachine& machine, Core& core, const CheckOptions& options)
    : machine_(machine), core_(core), out_(core.out), options_(options), clock_(machine.counters().cycles),
      random_(options.seed) {}

void Checker::restart() {
    clock_ = machine_.counters().cycles;
    log_.clear();
}

void Checker::start() {
    restart();
    reset_core(core_, machine_);
    for (std::uint64_t waited = 0; !out_.requests(); ++waited) {
        if (waited == options_.hang_clocks) {
            throw hang("its first transfer after the reset");
        }
        give_wait_state(core_);
    }
}

Word Checker::noise() const {
    constexpr Word golden_ratio = 0x9E3779B97F4A7C15;
    return (clock_ + 1) * golden_ratio >> (64 - machine_.spec().shape.word_bits);
}

std::uint64_t Checker::waits_at(Address address) {
    const Bus::Region* region = machine_.bus().region_at(address);
    return (region != nullptr ? region->wait_states : 0) + extra_waits();
}

void Checker::wait() {
    // Noise on the data lines catches a core that reads them without an acknowledge.
    give_wait_state(core_, noise());
    ++clock_;
}

void Checker::acknowledge(const ModelTransfer& transfer) {
    log_.add({clock_, transfer.address, transfer.data, static_cast<CoreEvent::Kind>(transfer.kind)});
    give_ack(core_, transfer.is_write() ? 0 : transfer.data, transfer.raises_irq, transfer.raises_halt);
    ++clock_;
}

void Checker::signal_bus_error() {
    core_.in.ack = core_.in.irq = core_.in.halt = false;
    core_.in.error = true;
    core_.clock();
    ++clock_;
}

void Checker::check_retire_port(const ModelStep& step) const {
    if (!is_same_pc(step.instruction.pc, out_.retired_pc)) {
        throw Difference{.what = "the retired PC (o_retire_pc) differs",
                         .model = hex(step.instruction.pc),
                         .core = hex(out_.retired_pc),
                         .core_pc = has_fetched(step.instruction.pc) ? std::nullopt
                                                                     : std::optional(out_.retired_pc)};
    }
    if (core_.has.value && step.instruction.result != out_.value) {
        throw Difference{"the result (o_retire_value) differs", hex(step.instruction.result),
                         hex(out_.value)};
    }
    if (core_.has.next_pc && !is_same_pc(step.next_pc, out_.next_pc)) {
        throw Difference{"the next PC (o_retire_next) differs", hex(step.next_pc), hex(out_.next_pc)};
    }
}

/// Whether the core has fetched from there, in the transfers that an instruction can take.
bool Checker::has_fetched(Address address) const {
    return std::ranges::any_of(log_.last(2 * machine_.spec().operand_count), [&](const CoreEvent& event) {
        return event.kind == CoreEvent::Kind::fetch && event.address == address;
    });
}

void Checker::check_stays_idle(const char* model_state) {
    constexpr int watched_clocks = 4;
    const std::uint64_t stopped_at = clock_;
    for (int i = 0; i < watched_clocks; ++i) {
        const bool strobed = out_.requests();
        if (!strobed) {
            wait();
        }
        if (strobed || out_.retired) {
            throw Difference{"the core goes on after it has stopped", model_state, describe_core()};
        }
    }
    clock_ = stopped_at;
}

std::string Checker::hex(Word value) const {
    return fmt::format("{:#0{}x}", value, 2 + machine_.spec().shape.word_bits / 4);
}

std::string Checker::describe(const Transfer& transfer) const {
    return transfer.is_write() ? fmt::format("write of {} to {}", hex(transfer.data), hex(transfer.address))
                               : fmt::format("{} read of {}", name_of(transfer.kind), hex(transfer.address));
}

std::string Checker::describe_core() const {
    if (!out_.requests()) {
        return out_.faulted ? "faulted" : out_.halted ? "halted" : out_.retired ? "retires" : "no transfer";
    }
    const auto kind = static_cast<TransferKind>(out_.kind);
    if (kind <= TransferKind::write && out_.writes == (kind == TransferKind::write)) {
        return describe({out_.address, out_.data, kind});
    }
    return fmt::format("{} {}, with o_wb_kind = {}",
                       out_.writes ? "write of " + hex(out_.data) + " to" : "read of", hex(out_.address),
                       out_.kind);
}

Difference Checker::hang(const std::string& awaited) const {
    return {fmt::format("the core hangs: {} clocks have passed without {}", with_commas(options_.hang_clocks),
                        awaited),
            "goes on", describe_core()};
}

Difference Checker::missed_fault() const {
    return {"the core misses a fault", "faults, as " + machine_.cpu().fault_cause(), describe_core()};
}

} // namespace minuend::hdl
