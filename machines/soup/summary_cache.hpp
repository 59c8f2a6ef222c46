#pragma once

#include "machines/soup/summary_tree.hpp"
#include "machines/soup/vector_routines.hpp"

#include <optional>

namespace minuend::soup {

/// One thread's memory of the long runs that keep coming back, as they do once replicators have taken over.
///
/// The summaries form a family tree. A tape that breaks a summary's pins is sent on by the first pin that
/// it breaks and the value that it has there, so a search takes about one hop for each mutation that
/// matters. Links are hashed and may collide: that costs time, but only the pins decide what applies.
class SummaryCache {
public:
    using Link = SummaryTree::Link;

    /// Every run that it is asked about has `max_steps` left.
    SummaryCache(Dialect dialect, const VectorRoutines& routines, SummaryTree& tree, unsigned max_steps);

    /// Stores the end of the tape's run in its homes, or else returns the link where the search ended.
    std::optional<Link> finish_run(const Tape& tape, unsigned pc, const Homes& homes);
    /// Says what a run that finish_run() turned down has cost.
    void note_run(Link link, unsigned steps);

private:
    void learn(Link link, Tape& tape, unsigned pc);

    Dialect dialect_;
    VectorRoutines routines_;
    SummaryTree& tree_;
    unsigned max_steps_;
    /// Steps that may be traced. It bounds the loss on a soup whose runs never repeat.
    std::int64_t allowance_ = 0;
};

} // namespace minuend::soup
