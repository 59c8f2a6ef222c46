#include "machines/subleq/cpu/interrupts.hpp"

#include "core/diagnostics.hpp"

#include <fmt/core.h>
#include <utility>

namespace minuend::subleq {

namespace {

std::optional<Address> find_vector(const Spec& spec, const Bus& bus) {
    std::optional<Address> vector = spec.interrupt_vector;
    for (const Bus::Slot& slot : bus.slots()) {
        if (!slot.device->is_interrupt_vector()) {
            continue;
        }
        if (vector.value_or(slot.at) != slot.at) {
            fail_at(slot.declared,
                    fmt::format("'{}' would be a second interrupt vector, but the CPU has one, "
                                "at {:#x}",
                                slot.name, *vector));
        }
        vector = slot.at;
    }
    for (const Bus::Slot& slot : bus.slots()) {
        if (slot.interrupts && !vector) {
            fail_at(slot.declared,
                    fmt::format("'{}' is wired to interrupt, but the CPU has no interrupt vector; "
                                "set cpu.interrupt_vector, or add a timer",
                                slot.name));
        }
    }
    return vector;
}

} // namespace

InterruptController::InterruptController(const Spec& spec, Board& board)
    : board_(board), stride_(spec.stride()), word_bytes_(spec.shape.word_bytes()),
      counts_positives_(board.scheduler.counted() == Timebase::positive_results),
      vector_(find_vector(spec, board.bus)) {}

void InterruptController::connect() {
    if (!vector_) {
        return;
    }
    const Bus& bus = board_.bus;
    for (const Address address : {*vector_, saved_pc_address()}) {
        const Bus::Region* region = address >= *vector_ ? bus.region_at(address) : nullptr;
        if (region == nullptr || region->storage == nullptr || !region->writable ||
            region->device != nullptr) {
            board_.description.cpu.settings.fail(
                "interrupt_vector", fmt::format("the interrupt vector needs plain RAM at {:#x}", address));
        }
    }
    const Bus::Region& region = *bus.region_at(*vector_);
    vector_storage_ = region.storage + (*vector_ / stride_ - region.first) * word_bytes_;
}

bool InterruptController::after_subtraction(Address stored_at, bool taken) {
    bool& requested = board_.cpu_inputs.interrupt;
    board_.scheduler.run_cycle_events(board_.counters.cycles);
    if (!enabled()) {
        return false;
    }
    // A handler enables interrupts and then returns. A request that was taken in between would overwrite the
    // saved PC, so one that is already waiting waits for one more subtraction.
    const bool is_deferred = requested && stored_at == *vector_;
    if (!taken || !counts_positives_) {
        board_.scheduler.add_counts(1);
    }
    return !is_deferred && std::exchange(requested, false);
}

} // namespace minuend::subleq
