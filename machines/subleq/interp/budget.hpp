#pragma once

#include "machines/subleq/interp/plain_memory.hpp"

#include <algorithm>

// The fast engines run many instructions without calling the CPU or a device. This file says how many they
// may run, and accounts for them afterwards.

namespace minuend::subleq {

/// The timer as it is now. The defaults describe a machine that has none.
struct TimerState {
    Address vector = unlimited; ///< the word that holds the handler's address; 0 there disarms the timer
    Address saved_pc = unlimited;
    const std::uint8_t* vector_storage = nullptr;
    bool is_armed = false;
    bool counts_positives = false;  ///< it counts positive results, not instructions
    std::uint64_t quiet_counts = 0; ///< counts that can pass before the one that interrupts
};

inline TimerState timer_state(const SubleqMachine& machine) {
    const InterruptController& interrupts = machine.cpu().interrupts();
    if (!interrupts.has_vector()) {
        return {};
    }
    return {interrupts.vector_address(), interrupts.saved_pc_address(), interrupts.vector_storage(),
            interrupts.enabled(),        interrupts.counts_positives(), interrupts.counts_before_event()};
}

/// What an engine may run before a limit is reached, or an event or an interrupt is due.
struct Allowance {
    std::uint64_t instructions = 0;
    std::uint64_t cycles = 0;
    std::uint64_t timer_counts = 0;
    std::uint64_t cycles_before_event = 0; ///< the last instruction must end within these

    /// The budget: how many instructions certainly fit, if none takes more than `max_clocks`.
    std::uint64_t budget(std::uint64_t max_clocks) const {
        // An instruction may start while any cycle is left.
        const std::uint64_t by_cycles =
            cycles == unlimited || cycles == 0 ? cycles : (cycles - 1) / max_clocks + 1;
        const std::uint64_t by_event =
            cycles_before_event == unlimited ? unlimited : cycles_before_event / max_clocks;
        return std::min({instructions, by_cycles, timer_counts, by_event});
    }
};

/// The timer bounds the allowance if it is armed, or if the engine `may_arm` it along the way.
inline Allowance allowance(const SubleqMachine& machine, const Limits& limits, bool may_arm = false) {
    const Counters& done = machine.counters();
    const std::uint64_t next_event = machine.board().scheduler.next_cycle();
    if (limits.reached_by(done) || next_event <= done.cycles || machine.board().cpu_inputs.halt) {
        return {};
    }
    const TimerState timer = timer_state(machine);
    return {limits.instructions - done.instructions,
            limits.cycles == unlimited ? unlimited : limits.cycles - done.cycles,
            timer.is_armed || may_arm ? timer.quiet_counts : unlimited,
            next_event == unlimited ? unlimited : next_event - done.cycles - 1};
}

/// Advances the counters, the timer and the PC past instructions that ran within an allowance.
inline void retire(SubleqMachine& machine, const Counters& done, std::uint64_t timer_counts, Address pc) {
    Counters& counters = machine.board().counters;
    counters.instructions += done.instructions;
    counters.cycles += done.cycles;
    if (timer_counts != 0) {
        machine.cpu().interrupts().add_counts(timer_counts);
    }
    machine.cpu().go_to(pc);
}

} // namespace minuend::subleq
