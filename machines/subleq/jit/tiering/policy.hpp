#pragma once

#include "machines/subleq/jit/driver/compiler.hpp"
#include "machines/subleq/jit/tiering/profile.hpp"

#include <deque>

namespace minuend::subleq::jit {

/// Decides what to compile, on which tier, and when. It has three inputs, all driven by the guest's
/// instruction count:
///
/// - Hotness counters, which the interpreter keeps. An address whose counter trips is queued for the baseline
///   tier if that is active, and otherwise for a region. The CompileBudget says when the queues are served.
/// - PC samples, which find the baseline functions that should tier up to regions.
/// - Profiles, short interpreted runs that choose the pinned words and find unpredictable branches.
class TieringPolicy {
public:
    TieringPolicy(const TargetInfo& info, const Thresholds& thresholds, const HotnessTable& hotness,
                  CacheManager& cache, Compiler& compiler, CompileBudget& budget, Statistics& statistics);

    // Hotness
    /// Counts an arrival at `pc`, and compiles whatever is due. Returns the code for `pc`, if it has any.
    const std::uint8_t* arrive(Address pc);
    /// What a call or a return adds to its target's counter.
    std::uint8_t call_weight() const {
        return is_baseline_active() && budget_.can_compile_baseline(std::ssize(baseline_queue_))
                   ? thresholds_.call_weight
                   : 1;
    }
    /// How much longer the interpreter should leave branches uncounted. An exit from the middle of a
    /// translation leads through code that is already translated, and which must not look hot.
    std::uint64_t recovery_left() const { return recovery_end_ - std::min(recovery_end_, now()); }
    void start_recovery() { recovery_end_ = now() + thresholds_.recovery_length; }
    void note_interpreted(std::uint64_t instructions) {
        interpreted_ += instructions + thresholds_.exit_length;
        budget_.credit_interpreted(static_cast<std::int64_t>(instructions));
    }
    /// Translated code has run for so many instructions, and has left the CPU at `pc`.
    void note_exit(const JitState& state, Address pc, std::uint64_t instructions);

    // PC samples
    /// How long translated code may run before sample_pc() is due.
    std::uint64_t until_pc_sample() {
        next_pc_sample_ = next_pc_sample_ > now() ? next_pc_sample_ : now() + pc_sample_interval_;
        return is_baseline_active() ? next_pc_sample_ - now() : unlimited;
    }
    void sample_pc(Address pc);

    // Profiles
    /// It grows with the length of the run, so that polls take a small and steady share of the time.
    std::uint64_t poll_interval() const;
    /// The instruction count at which a profile is due.
    std::uint64_t next_profile() const { return next_profile_; }
    Profile& start_profile(Address pc);
    /// The profile has seen a branch from one address to another.
    void profile_branch(Address from, Address to);
    /// Acts on the profiles so far: chooses pins, recompiles regions with selects, and links.
    void finish_profile();

private:
    struct Request {
        Word32 pc = 0;
        bool was_covered = false; ///< it was already inside a translation when it was queued
    };

    std::uint64_t now() const { return counters_.instructions; }
    bool is_baseline_active() const { return has_baseline_ && interpreted_ >= thresholds_.baseline_start; }
    bool skips_baseline(Address pc) const { return (info_.flags[pc] & WordFlags::skips_baseline) != 0; }
    bool count_arrival(Address pc);
    void enqueue(Word32 pc);
    std::optional<Word32> dequeue(std::deque<Request>& queue) const;
    bool open_cache();
    void compile_batch();
    void compile_baseline(Word32 pc);
    void count_toward_tier_up(TranslationId id, std::int64_t instructions);
    void leave_profiled_region();
    void review_pins();

    const TargetInfo& info_;
    const Thresholds& thresholds_;
    const HotnessTable& hotness_;
    CacheManager& cache_;
    Compiler& compiler_;
    CompileBudget& budget_;
    Statistics& statistics_;
    const Counters& counters_ = info_.machine.counters();
    const bool has_baseline_ = compiler_.has_baseline();
    const std::uint64_t started_at_ = now();

    /// For addresses that are inside a translation, or whose own counter is shared with translated code.
    std::array<std::uint8_t, 16381> secondary_hotness_{};
    std::deque<Request> baseline_queue_;
    std::deque<Request> region_queue_;
    std::uint64_t interpreted_ = 0;
    std::uint64_t batch_start_ = 0; ///< in interpreted instructions
    std::uint64_t last_exit_at_ = 0;
    std::uint64_t recovery_end_ = 0;

    std::uint64_t next_pc_sample_ = 0;
    std::uint64_t pc_sample_interval_ = thresholds_.min_pc_sample_interval;

    Profile profile_;
    std::uint64_t next_profile_ = 0;
    Address profiled_entry_ = 0;          ///< the last entry of a translation that the profile passed
    std::uint64_t profiled_branches_ = 0; ///< since then
    std::vector<Word32> to_recompile_;
};

} // namespace minuend::subleq::jit
