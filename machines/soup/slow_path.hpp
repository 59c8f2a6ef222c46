#pragma once

#include "machines/soup/interleave.hpp"
#include "machines/soup/summary_cache.hpp"

namespace minuend::soup {

/// Finishes the tapes that are still running after their batch. It tries the summary cache first, and runs
/// the misses interleaved. A tape that returns to an earlier state skips all whole periods up to the step
/// limit.
class SlowPath {
public:
    /// Every tape has run this many steps when it is added.
    static constexpr unsigned batch_steps = 16;

    SlowPath(Dialect dialect, const VectorRoutines& routines, SummaryCache& cache)
        : dialect_(dialect), routines_(routines), cache_(cache) {}

    /// The result is stored at `location` by the time that drain() returns.
    void add(const Tape& tape, unsigned pc, const PairLocation& location);
    void drain();

private:
    static constexpr std::size_t capacity = 32;
    static constexpr unsigned stride = 8; ///< steps between checks for a cycle
    static constexpr unsigned max_steps = step_limit - batch_steps;
    static_assert(max_steps % stride == 0);

    struct Run {
        Tape saved_tape; ///< the state at the last power of two of strides (Brent's method)
        unsigned saved_pc;
        unsigned saved_strides;
        unsigned strides;
        unsigned last_stride;
        SummaryCache::Bucket bucket;
        PairLocation location;
    };

    void advance();
    /// Counts a stride and checks for a cycle. False once the run has reached its limit.
    bool count_stride(TapePc tape_pc);
    void retire(std::size_t slot);

    Dialect dialect_;
    VectorRoutines routines_;
    SummaryCache& cache_;
    /// Steps that may still be traced. This bounds the overhead on a soup whose runs never repeat.
    std::int64_t trace_budget_ = 0;
    std::array<Tape, capacity> tapes_{};
    std::array<Run, capacity> runs_{};
    std::array<TapePc, capacity> tape_pcs_{};
    std::size_t count_ = 0;
    std::uint32_t occupied_ = 0; ///< a bit for each slot
};

} // namespace minuend::soup
