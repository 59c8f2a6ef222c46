#pragma once

#include "frontend/debugger/core/history_host.hpp"
#include "frontend/debugger/core/inspector.hpp"
#include "frontend/debugger/core/state_store.hpp"

#include <map>

namespace minuend::debug {

/// A machine's past, as checkpoints and a log of the host's answers. A moment is reached by restoring the
/// checkpoint before it and replaying. Moments are counted in the inspector's steps.
class History {
public:
    static constexpr std::size_t max_checkpoints = 256;
    /// Runs the machine, at most to the given step.
    using RunFunction = std::function<Stop(std::uint64_t)>;

    /// Memory use exceeds `max_bytes` only if a single state does.
    History(Inspector& inspector, std::uint64_t max_bytes);

    std::uint64_t start() const { return checkpoints_.begin()->first; }
    std::uint64_t now() const { return inspector_.steps(); }
    /// The latest moment that has been reached.
    std::uint64_t present() const { return std::max(present_, now()); }
    std::uint64_t bytes() const { return states_.bytes() + host_.bytes(); }
    std::uint64_t max_bytes() const { return max_bytes_; }
    std::size_t checkpoint_count() const { return checkpoints_.size(); }
    HistoryHost& host() { return host_; }
    const HistoryHost& host() const { return host_; }

    /// Calls `run_to` and makes checkpoints. All running must go through here. May return Stop::limit before
    /// `until`.
    Stop advance(std::uint64_t until, const RunFunction& run_to);
    /// Restores the last checkpoint at or before a step, or else the first.
    void rewind(std::uint64_t step) { load(at_or_before(step)->second); }
    /// False if running on from here reaches `step` at least as soon as rewind() would.
    bool must_rewind_for(std::uint64_t step);
    /// Restores the last checkpoint whose cycle count is at most `cycle`.
    void rewind_to_cycle(std::uint64_t cycle);
    /// Makes a checkpoint if replaying from the last one would take longer than saving does.
    void checkpoint_if_worthwhile();

    /// Call after changing the machine between two steps. Discards the history that followed.
    void record_change(bool keep_input);

private:
    using Clock = std::chrono::steady_clock;

    struct Checkpoint {
        StateStore::Handle state;
        HistoryHost::Position host;
        std::uint64_t cycles = 0;
        bool is_change = false; ///< made after an edit; a replay cannot reproduce it, so it must be kept
    };
    using Checkpoints = std::map<std::uint64_t, Checkpoint>;

    Checkpoints::iterator at_or_before(std::uint64_t step);
    void save(bool is_change);
    void load(const Checkpoint& checkpoint);
    void drop(Checkpoints::iterator checkpoint);
    Checkpoints::iterator cheapest_to_drop();
    void keep_within_bounds();

    Inspector& inspector_;
    std::uint64_t max_bytes_;
    HistoryHost host_;
    StateStore states_;
    Checkpoints checkpoints_;
    std::uint64_t present_ = 0;
    Bytes scratch_;
    Clock::duration run_time_{};  ///< spent running since the last checkpoint
    Clock::duration save_cost_{}; ///< of the last checkpoint
};

} // namespace minuend::debug
