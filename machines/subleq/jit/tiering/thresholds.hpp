#pragma once

#include "machines/subleq/jit/tiering/hotness.hpp"

namespace minuend::subleq::jit {

/// Every number that decides when code is compiled. The defaults are the ones that ship. Lengths and
/// intervals are in guest instructions; no host clock is used.
struct Thresholds {
    // Hotness. A branch adds 1 to the counter of its target, which trips at HotnessTable::hot.
    std::uint64_t max_interpreted = 1 << 18; ///< at a time, before the engine looks for translated code
    std::uint8_t arrival_weight = 1;         ///< the least that the engine adds each time it looks
    /// What a call or a return adds instead, while the baseline tier is active and has credit.
    std::uint8_t call_weight = HotnessTable::hot / 2;
    /// After an exit from the middle of a translation, branches are not counted for this long.
    std::uint64_t recovery_length = 2000;
    std::size_t max_queued = 1 << 14; ///< addresses that wait for a compiler

    // The baseline tier
    /// It starts after this many interpreted instructions, by when a small program is fully optimised.
    std::uint64_t baseline_start = 2'000'000;
    std::uint64_t exit_length = 30; ///< a return to the engine counts as this many of those
    /// Making code executable takes two system calls, so functions are compiled in batches this far apart.
    std::uint64_t batch_interval = 40'000;
    /// Code that compares with this many different powers of two is a bit search, and skips this tier.
    int bit_search_powers = 6;

    // Tier-up. A function of n instructions tiers up after running (n + overhead) * factor instructions.
    std::int64_t tier_up_overhead = 50;
    std::int64_t tier_up_factor = 10'000;
    std::int64_t guard_failure_length = 2000; ///< a failed guard counts as this many instructions run
    /// The interval between PC samples grows from the first to the second while they miss baseline code.
    std::uint64_t min_pc_sample_interval = 40'000;
    std::uint64_t max_pc_sample_interval = 200'000;

    // Polls: profiles and idle checks. Their interval is a quarter of the instructions so far, within bounds.
    std::uint64_t min_poll_interval = 200'000;
    std::uint64_t max_poll_interval = 50'000'000;
    std::uint64_t min_translated_run = 2000; ///< a poll that is due sooner than this is put off
    std::uint64_t profile_length = 4000;
    unsigned ram_sample_length = 200; ///< follows a profile, if there are several RAMs; see sample_main_ram()
    /// An idle check finds loops of this length, plus the poll interval divided by `idle_length_divisor`.
    std::uint64_t idle_length = 1000;
    std::uint64_t idle_length_divisor = 3000;
    /// A region is reviewed for selects when profiles have seen this many of its branches.
    std::uint64_t review_branches = 400;
    /// A branch is unpredictable if its rarer side gets this many sixteenths of its runs.
    std::uint64_t unpredictable_sixteenths = 2;

    // The compile budget, in twentieths of the time that interpreting an instruction takes
    std::int64_t max_credit = 100'000'000;
    std::int64_t region_credit = 3;    ///< for any instruction run
    std::int64_t native_saving = 16;   ///< more, for one that ran as host code
    std::int64_t bytecode_saving = 8;  ///< or as bytecode
    std::int64_t exit_cost = 400;      ///< taken from the saving of each run of translated code
    std::int64_t baseline_credit = 2;  ///< for an interpreted instruction
    std::int64_t baseline_saving = 14; ///< for one that ran as baseline code
    struct Costs {
        std::int64_t region = 200'000;
        std::int64_t region_instruction = 3'500;
        std::int64_t search_step = 600; ///< an instruction simulated to summarise a bit search
        std::int64_t batch = 150'000;
        std::int64_t function = 30'000;
        std::int64_t function_instruction = 400;
        /// The penalty for an invalidated region. Where code is being overwritten, new regions will not last.
        std::int64_t invalidation = 300'000;
    } costs;
};

/// For tests: a short guest goes through every tier and pass, and compiling is free.
inline constexpr Thresholds eager_thresholds{.max_interpreted = 5,
                                             .arrival_weight = HotnessTable::hot / 2,
                                             .recovery_length = 0,
                                             .baseline_start = 0,
                                             .batch_interval = 0,
                                             .bit_search_powers = 33,
                                             .tier_up_overhead = 0,
                                             .tier_up_factor = 40,
                                             .min_pc_sample_interval = 1 << 13,
                                             .max_pc_sample_interval = 1 << 13,
                                             .min_poll_interval = 100,
                                             .profile_length = 30,
                                             .ram_sample_length = 8,
                                             .idle_length = 50,
                                             .review_branches = 1,
                                             .unpredictable_sixteenths = 0,
                                             .costs = {0, 0, 0, 0, 0, 0, 0}};

} // namespace minuend::subleq::jit
