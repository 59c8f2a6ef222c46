#pragma once

#include "machines/soup/kernel.hpp"
#include "machines/soup/summary.hpp"

namespace minuend::soup {

/// Tapes that are worked on together, few enough to stay in the first-level cache.
struct Batch {
    static constexpr std::size_t size = 128;

    std::array<Tape, size> tapes{};
    std::array<Homes, size> homes{};
};

/// The parts of the tuned kernel that are compiled once for each instruction set.
struct VectorRoutines {
    const char* name;
    // The first two are as in Kernel.
    void (*fill)(std::uint64_t counter, std::span<std::uint8_t> bytes);
    void (*shuffle)(std::uint64_t seed, std::uint64_t epoch, std::span<std::uint32_t> order);
    /// Sends the batch's first `count` tapes home and puts the first `count` pairs, mutated, in their place.
    void (*refill)(Batch& batch, const Pairs& pairs, std::size_t count);
    /// The rank of the earliest pin that `tape` breaks, or Summary::no_rank.
    unsigned (*first_broken_pin)(const Summary& summary, const Tape& tape);
    /// Stores what running a tape that keeps all the pins would leave.
    void (*apply)(const Summary& summary, const Tape& tape, const Homes& homes);
};

/// Those that this host can run, fastest first.
std::vector<VectorRoutines> host_vector_routines();

} // namespace minuend::soup
