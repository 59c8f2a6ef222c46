#pragma once

#include "machines/subleq/cpu/machine.hpp"

#include <vector>

namespace minuend::subleq {

/// A stretch of storage whose words all cost the same.
struct Span {
    Address base = 0;
    Address size = 0; ///< in addresses
    std::uint8_t* storage = nullptr;
    unsigned clocks = 1; ///< per transfer
    bool writable = false;

    bool holds(Address address) const { return address - base < size; }
};

/// The part of the bus that the fast engines use without calling any device. Whatever touches anything
/// else, they leave to Cpu::step().
struct PlainMemory {
    explicit PlainMemory(const SubleqMachine& machine);

    /// The span that holds an address, or null.
    const Span* span_at(Address address) const;

    std::vector<Span> spans;
    Span ram;     ///< the largest writable span; the only one that is written
    Span snooped; ///< covers every word of `ram` whose reading as a source a device hears of
    /// The most that one instruction can take, short of an interrupt.
    std::uint64_t max_clocks = 0;
};

/// How many instructions may run with no look at the limits or the timer.
std::uint64_t safe_budget(const SubleqMachine& machine, const PlainMemory& memory, const Limits& limits);
/// The same, heeding the limits alone.
std::uint64_t budget_to_limits(const SubleqMachine& machine, const PlainMemory& memory, const Limits& limits);

} // namespace minuend::subleq
