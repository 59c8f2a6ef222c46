#pragma once

#include "machines/soup/kernel.hpp"
#include "machines/soup/path_summary.hpp"

namespace minuend::soup {

/// Tapes that are processed together, few enough to fit in the L1 cache.
struct Batch {
    static constexpr std::size_t size = 128;

    std::array<Tape, size> tapes{};
    std::array<PairLocation, size> location{};
};

/// The parts of the tuned kernel that are compiled once for each instruction set.
struct VectorRoutines {
    const char* name;
    // The first two are as in Kernel.
    void (*fill)(std::uint64_t counter, std::span<std::uint8_t> bytes);
    void (*shuffle)(std::uint64_t seed, std::uint64_t epoch, std::span<std::uint32_t> order);
    /// Writes back the batch's first `count` tapes, and replaces them with the first `count` pairs, mutated.
    void (*refill)(Batch& batch, const Pairs& pairs, std::size_t count);
    /// The rank of the first guard that `tape` fails, or PathSummary::no_rank.
    unsigned (*first_failed_guard)(const PathSummary& summary, const Tape& tape);
    /// Stores the result of running a tape that passes all the guards.
    void (*apply)(const PathSummary& summary, const Tape& tape, const PairLocation& location);
};

/// The variants that this host can run, fastest first.
std::vector<VectorRoutines> host_vector_routines();
std::unique_ptr<Kernel> make_tuned_kernel(Dialect dialect, const VectorRoutines& routines);

} // namespace minuend::soup
