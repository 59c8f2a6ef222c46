#pragma once

#include "machines/subleq/cpu/machine.hpp"

#include <algorithm>
#include <vector>

namespace minuend::subleq {

/// Consecutive words of RAM or ROM that are contiguous on the host and have the same wait states.
struct Span {
    Address base = 0;
    Address size = 0; ///< in addresses
    std::uint8_t* storage = nullptr;
    unsigned clocks = 1; ///< per transfer
    bool writable = false;

    bool holds(Address address) const { return address - base < size; }
};

/// The part of the bus that the fast engines use without calling any device. They leave any instruction that
/// touches something else to the CPU.
struct PlainMemory {
    static constexpr std::size_t filter_size = 4096;

    /// The main RAM is the writable span that holds `main`, or else the first writable one.
    PlainMemory(const SubleqMachine& machine, Address main);
    explicit PlainMemory(const SubleqMachine& machine) : PlainMemory(machine, machine.spec().start) {}

    /// The span that holds an address, or null.
    const Span* span_at(Address address) const {
        for (const Span& span : spans) {
            if (span.holds(address)) {
                return &span;
            }
        }
        return nullptr;
    }
    /// Whether a device must see the word's reads as a source, and its writes.
    bool is_snooped(Address address) const {
        return std::ranges::any_of(snooped, [&](const Span& span) { return span.holds(address); });
    }

    std::vector<Span> spans; ///< in order of address
    /// The main RAM, which has the shortest paths. It should be the one that holds the guest's variables.
    Span ram;
    bool has_several_rams = false;
    std::vector<Span> snooped;
    /// By address modulo the size: 1 if such a word may be snooped, or be the interrupt vector.
    std::array<std::uint8_t, filter_size> special_filter{};
    /// The most that one instruction can take, short of an interrupt.
    std::uint64_t max_clocks = 0;
};

} // namespace minuend::subleq
