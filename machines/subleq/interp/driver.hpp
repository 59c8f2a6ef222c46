#pragma once

#include "machines/subleq/interp/classic_loop.hpp"

namespace minuend::subleq {

/// Runs a fast loop for at most `max_instructions`, without passing a limit or an interrupt. Returns true if
/// it used its whole budget, and false if the observer ended it or the next instruction needs the CPU.
template <typename Observer>
bool run_fast_loop(SubleqMachine& machine, const PlainMemory& memory, const Limits& limits,
                   std::uint64_t max_instructions, const Observer& observer) {
    const std::uint64_t budget =
        std::min(allowance(machine, limits).budget(memory.max_clocks), max_instructions);
    if (budget == 0 || !machine.cpu().between_instructions() || machine.cpu().registers().halted) {
        return false;
    }
    if (machine.spec().is_classic()) {
        return run_classic(machine, memory, budget, observer) == budget;
    }
    // The general loop reports to no observer.
    return std::is_same_v<Observer, NoObserver> && run_general(machine, memory, budget) == budget;
}

/// Runs one instruction on the CPU. Every device access, fault and interrupt of a fast engine happens here.
template <typename Observer>
std::optional<Stop> step_cpu(SubleqMachine& machine, const Observer& observer) {
    const std::optional<Stop> stop = machine.cpu().quick_step();
    if (!stop) {
        observer.after_cpu_step(machine.cpu().instruction());
    }
    return stop;
}

/// Interprets on a fast loop where it can, and on the CPU otherwise. Returns why the machine stopped, or
/// nothing if the observer is done or `max_instructions`, at least 1, have run.
template <typename Observer>
std::optional<Stop> interpret(SubleqMachine& machine, const PlainMemory& memory, const Limits& limits,
                              std::uint64_t max_instructions, const Observer& observer) {
    const Counters& counters = machine.counters();
    const std::uint64_t end =
        counters.instructions + std::min(max_instructions, unlimited - counters.instructions);
    do {
        if (!run_fast_loop(machine, memory, limits, end - counters.instructions, observer) &&
            !observer.is_done()) {
            std::optional<Stop> stop = machine.due_stop(limits);
            if (stop || (stop = step_cpu(machine, observer))) {
                return stop;
            }
        }
    } while (counters.instructions < end && !observer.is_done());
    return std::nullopt;
}

/// Runs `count` instructions on the CPU, to see which RAM holds the guest's variables. If nearly all store to
/// one that is not the main RAM, sets `main` to its address.
template <typename Observer>
std::optional<Stop> sample_main_ram(SubleqMachine& machine, const PlainMemory& memory, const Limits& limits,
                                    unsigned count, const Observer& observer, Address& main) {
    std::vector<unsigned> stores(memory.spans.size());
    for (unsigned i = 0; i < count && memory.has_several_rams; ++i) {
        std::optional<Stop> stop = machine.due_stop(limits);
        if (stop || (stop = step_cpu(machine, observer))) {
            return stop;
        }
        const Span* span = memory.span_at(machine.cpu().instruction().addresses[machine.spec().result]);
        if (span != nullptr && span->writable && ++stores[span - memory.spans.data()] > count * 3 / 4) {
            main = span->base;
        }
    }
    return std::nullopt;
}

} // namespace minuend::subleq
