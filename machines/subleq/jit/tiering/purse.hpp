#pragma once

#include <algorithm>
#include <cstdint>

namespace minuend::subleq::jit {

/// Translating is paid for out of running, which limits what is lost on code that turns out not to repay it.
/// Regions and drafts have an account each, so that one hot loop cannot fund drafts that never run.
///
/// The unit is a twentieth of the time that the interpreter takes over an instruction. No real clock is
/// used, so the same run always translates the same way.
class Purse {
public:
    explicit Purse(bool is_native) : saving_(is_native ? 16 : 8) {}

    void earn(std::uint64_t interpreted, std::uint64_t translated) {
        // A short stay in translated code saves nothing, since getting in and out costs as much.
        constexpr std::uint64_t cost_of_exit = 400;
        const std::uint64_t saved = translated * saving_;
        const std::uint64_t earned =
            (interpreted + translated) * allowance + saved - std::min(saved, cost_of_exit);
        deposit(regions_, earned);
        deposit(drafts_, interpreted * 2);
        run_on_cache_ += translated;
    }
    void earn_in_draft(std::uint64_t instructions) { deposit(drafts_, instructions * 14); }

    bool affords_region() const { return regions_ >= 0; }
    /// After those that are waiting, if they are small.
    bool affords_draft(std::size_t waiting = 0) const {
        return drafts_ >= static_cast<std::int64_t>(waiting * draft_cost);
    }
    bool affords_batch() const { return drafts_ >= 10 * batch_cost; }
    /// Whether drafts have been repaying so well that they can be made at the first sign of warmth.
    bool is_rich_in_drafts() const { return drafts_ >= full / 4; }

    void pay_for_region(std::uint64_t decoded, std::uint64_t walked) {
        pay(regions_, 200'000 + 3'500 * decoded + 400 * walked);
    }
    void pay_for_batch() { pay(drafts_, batch_cost); }
    void pay_for_draft(std::uint64_t decoded) { pay(drafts_, draft_cost + 400 * decoded); }
    /// More than the work itself: where code is being overwritten, new regions will not last either.
    void pay_for_lost_region() { regions_ = std::max(regions_ - 300'000, std::min(regions_, -full)); }

    void start_cache() { spent_on_cache_ = run_on_cache_ = 0; }
    /// Whether the cache's code has run for longer than it took to make, at about a unit an instruction.
    bool has_cache_repaid() const { return run_on_cache_ >= spent_on_cache_; }

private:
    static constexpr std::uint64_t allowance = 3; ///< for any instruction
    static constexpr std::int64_t full = 100'000'000;
    static constexpr std::uint64_t draft_cost = 30'000;
    static constexpr std::int64_t batch_cost = 150'000; ///< of making new drafts executable

    static void deposit(std::int64_t& account, std::uint64_t amount) {
        account = std::min(account + static_cast<std::int64_t>(amount), full);
    }
    void pay(std::int64_t& account, std::uint64_t cost) {
        account -= static_cast<std::int64_t>(cost);
        spent_on_cache_ += cost;
    }

    std::uint64_t saving_; ///< for a translated instruction
    std::int64_t regions_ = full;
    std::int64_t drafts_ = full;
    std::uint64_t spent_on_cache_ = 0;
    std::uint64_t run_on_cache_ = 0;
};

} // namespace minuend::subleq::jit
