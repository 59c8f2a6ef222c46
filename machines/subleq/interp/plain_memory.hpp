#pragma once

#include "machines/subleq/cpu/machine.hpp"

#include <vector>

namespace minuend::subleq {

/// A contiguous range of storage whose words all take the same number of clocks.
struct Span {
    Address base = 0;
    Address size = 0; ///< in addresses
    std::uint8_t* storage = nullptr;
    unsigned clocks = 1; ///< per transfer
    bool writable = false;

    bool holds(Address address) const { return address - base < size; }
};

/// The storage that the fast engines access directly. An instruction that touches anything else runs on the
/// CPU.
struct PlainMemory {
    explicit PlainMemory(const SubleqMachine& machine);

    /// The span that holds an address, or null.
    const Span* span_at(Address address) const;

    std::vector<Span> spans;
    Span ram;     ///< the largest writable span, and the only one that the fast engines write
    Span snooped; ///< covers the words of `ram` that a device watches; only the CPU reads them as a source
    /// The most clocks that one instruction can take, not counting an interrupt entry.
    std::uint64_t max_clocks = 0;
};

} // namespace minuend::subleq
