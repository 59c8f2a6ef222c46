#pragma once

#include "machines/subleq/jit/tiering/thresholds.hpp"

#include <algorithm>

namespace minuend::subleq::jit {

/// Bounds the time spent compiling by a share of the time spent running. Running earns credit and compiling
/// spends it. Each tier has its own account, so one hot loop cannot pay for baseline code that never runs.
class CompileBudget {
public:
    CompileBudget(const Thresholds& thresholds, bool is_native)
        : rates_(thresholds), costs_(thresholds.costs),
          saving_(is_native ? rates_.native_saving : rates_.bytecode_saving) {}

    void credit_interpreted(std::int64_t instructions) {
        deposit(regions_, instructions * rates_.region_credit);
        deposit(baseline_, instructions * rates_.baseline_credit);
    }
    void credit_translated(std::int64_t instructions) {
        const std::int64_t saved = std::max<std::int64_t>(instructions * saving_ - rates_.exit_cost, 0);
        deposit(regions_, instructions * rates_.region_credit + saved);
        cache_balance_ += instructions;
    }
    void credit_baseline(std::int64_t instructions) {
        deposit(baseline_, instructions * rates_.baseline_saving);
    }

    bool can_compile_region() const { return regions_ >= 0; }
    /// Whether credit would be left after `queued` small functions.
    bool can_compile_baseline(std::int64_t queued = 0) const { return baseline_ >= queued * costs_.function; }
    /// A batch starts only if its own cost is at most a tenth of what it can spend.
    bool can_start_batch() const { return baseline_ >= 10 * costs_.batch; }

    void charge_region(std::int64_t decoded, std::int64_t walked) {
        charge(regions_, costs_.region + costs_.region_instruction * decoded + costs_.search_step * walked);
    }
    void charge_batch() { charge(baseline_, costs_.batch); }
    void charge_baseline(std::int64_t decoded) {
        charge(baseline_, costs_.function + costs_.function_instruction * decoded);
    }
    void charge_invalidation() {
        regions_ = std::max(regions_ - costs_.invalidation, std::min(regions_, -rates_.max_credit));
    }

    void start_cache() { cache_balance_ = 0; }
    /// Whether the cache's code has run for longer than it took to compile, at one unit an instruction.
    bool has_cache_paid_off() const { return cache_balance_ >= 0; }

private:
    void deposit(std::int64_t& account, std::int64_t amount) const {
        account = std::min(account + amount, rates_.max_credit);
    }
    void charge(std::int64_t& account, std::int64_t cost) {
        account -= cost;
        cache_balance_ -= cost;
    }

    const Thresholds& rates_;
    const Thresholds::Costs& costs_;
    std::int64_t saving_;
    std::int64_t regions_ = rates_.max_credit;
    std::int64_t baseline_ = rates_.max_credit;
    std::int64_t cache_balance_ = 0;
};

} // namespace minuend::subleq::jit
