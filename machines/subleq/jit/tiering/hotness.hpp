#pragma once

#include "core/memory.hpp"

namespace minuend::subleq::jit {

/// Counts how often the interpreter has branched to each address. The table is small enough for the host's
/// cache, so distant addresses share a counter; that can cost speed, but never exactness.
class HotnessTable {
public:
    static constexpr std::uint64_t size = 1 << 20;
    static constexpr std::uint8_t seen =
        4; ///< a region includes the blocks that have been reached this often
    /// Below this, the address's WordFlags are not read, which avoids paging them in for cold code.
    static constexpr std::uint8_t warm = 64;
    static constexpr std::uint8_t hot = 254;        ///< the counter trips
    static constexpr std::uint8_t translated = 255; ///< an address with this counter has an entry

    explicit HotnessTable(unsigned address_shift) : shift_(address_shift), counters_(size) {}

    std::uint8_t& operator[](Address pc) const { return counters_.data()[pc >> shift_ & (size - 1)]; }
    std::uint8_t* counters() const { return counters_.data(); }

private:
    unsigned shift_;
    Memory counters_;
};

} // namespace minuend::subleq::jit
