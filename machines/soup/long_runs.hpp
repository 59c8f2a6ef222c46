#pragma once

#include "machines/soup/interleave.hpp"
#include "machines/soup/summary_cache.hpp"

namespace minuend::soup {

/// Finishes the tapes that outlast their batch. They wait here until there are enough to interleave,
/// and one that comes back to an earlier state skips all the whole laps that fit before the step limit.
class LongRuns {
public:
    /// Steps between two looks for a cycle.
    static constexpr unsigned stride = 8;

    /// Every tape that is added has `max_steps` left, a multiple of the stride.
    LongRuns(Dialect dialect, const VectorRoutines& routines, SummaryTree& tree, unsigned max_steps);

    /// The finished tape is written to its homes by the time that drain() returns.
    void add(const Tape& tape, unsigned pc, const Homes& homes);
    void drain();

private:
    static constexpr std::size_t capacity = 32;

    struct Run {
        Tape landmark; ///< the state after the last power of two strides (Brent's method)
        unsigned landmark_pc;
        unsigned landmark_strides;
        unsigned strides;
        unsigned last_stride;
        SummaryCache::Link link;
        Homes homes;
    };

    void advance();
    /// Counts a stride, and says whether the run has more to go.
    bool count_stride(Cursor cursor);
    void retire(std::size_t slot);

    Dialect dialect_;
    unsigned max_strides_;
    SummaryCache cache_;
    std::array<Tape, capacity> tapes_{};
    std::array<Run, capacity> runs_{};
    std::array<Cursor, capacity> cursors_{};
    std::size_t count_ = 0;
    std::uint32_t occupied_ = 0; ///< a bit for each slot
};

} // namespace minuend::soup
