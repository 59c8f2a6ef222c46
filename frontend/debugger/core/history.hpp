#pragma once

#include "frontend/debugger/core/inspector.hpp"
#include "frontend/debugger/core/journal.hpp"
#include "frontend/debugger/core/state_store.hpp"

#include <map>

namespace minuend::debug {

/// A machine's past, as checkpoints and a journal. Any moment is reached by restoring the checkpoint before
/// it and running on. Moments are counted in the inspector's steps.
class History {
public:
    static constexpr std::size_t max_checkpoints = 256;
    /// Runs the machine, to no later than the step that it is given.
    using Move = std::function<Stop(std::uint64_t)>;

    /// It exceeds `max_bytes` only if a single state does.
    History(Inspector& inspector, std::uint64_t max_bytes);

    std::uint64_t start() const { return checkpoints_.begin()->first; }
    std::uint64_t now() const { return inspector_.steps(); }
    /// The latest moment that has been reached.
    std::uint64_t present() const { return std::max(present_, now()); }
    std::uint64_t bytes() const { return states_.bytes() + journal_.bytes(); }
    std::uint64_t max_bytes() const { return max_bytes_; }
    std::size_t checkpoint_count() const { return checkpoints_.size(); }
    Journal& journal() { return journal_; }
    const Journal& journal() const { return journal_; }

    /// Every run of the machine goes through here. It may return Stop::limit before `until`.
    Stop advance(std::uint64_t until, const Move& move);
    /// Restores the last checkpoint at or before a step, or else the first.
    void rewind(std::uint64_t step);
    /// The same, unless running on from here is as good.
    void approach(std::uint64_t step);
    /// Does so for the last checkpoint whose cycle count is at most this.
    void rewind_to_cycle(std::uint64_t cycle);
    /// Makes a checkpoint here if that would have saved much of the running since the last one.
    void bookmark();

    /// To be called after changing the machine, between two steps. What followed is forgotten.
    void note_change(bool keep_input);

private:
    using Clock = std::chrono::steady_clock;

    struct Checkpoint {
        StateStore::Handle state;
        Journal::Position journal;
        std::uint64_t cycles = 0;
        bool is_change = false; ///< running up to it would not give its state, so it is never thinned out
    };
    using Checkpoints = std::map<std::uint64_t, Checkpoint>;

    Checkpoints::iterator at_or_before(std::uint64_t step);
    void save(bool is_change);
    void load(const Checkpoint& checkpoint);
    void drop(Checkpoints::iterator checkpoint);
    Checkpoints::iterator least_missed();
    void keep_within_bounds();

    Inspector& inspector_;
    std::uint64_t max_bytes_;
    Journal journal_;
    StateStore states_;
    Checkpoints checkpoints_;
    std::uint64_t present_ = 0;
    Bytes scratch_;
    Clock::duration effort_{};    ///< spent running since the last checkpoint
    Clock::duration save_cost_{}; ///< of the last checkpoint
};

} // namespace minuend::debug
