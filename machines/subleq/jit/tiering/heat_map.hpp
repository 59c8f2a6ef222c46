#pragma once

#include "core/memory.hpp"

namespace minuend::subleq::jit {

/// How often the interpreter has arrived at each address by way of a branch. It is small enough for the
/// host's cache, so distant addresses share a counter; that costs some speed and never exactness.
class HeatMap {
public:
    static constexpr std::uint64_t size = 1 << 20;
    static constexpr std::uint8_t seen = 4;
    /// Below this an address is not worth a look at its marks, which would bring them into memory.
    static constexpr std::uint8_t tepid = 64;
    static constexpr std::uint8_t hot = 254;
    static constexpr std::uint8_t translated = 255;

    explicit HeatMap(unsigned address_shift) : shift_(address_shift), counts_(size) {}

    std::uint8_t& operator[](Address pc) const { return counts_.data()[pc >> shift_ & (size - 1)]; }
    std::uint8_t* counts() const { return counts_.data(); }

private:
    unsigned shift_;
    Memory counts_;
};

} // namespace minuend::subleq::jit
