#include "machines/subleq/jit/tiering/policy.hpp"

#include <algorithm>
#include <bit>

namespace minuend::subleq::jit {

namespace {

/// Whether the code mostly compares with powers of two. The baseline tier would cut such a tree of branches
/// into pieces, and each piece would later need a summary of its own.
bool is_bit_search(const TargetInfo& info, const std::vector<baseline::Instruction>& code, int min_powers) {
    std::size_t tests = 0;
    Word32 powers = 0;
    for (const baseline::Instruction& test : code) {
        if (test.is_conditional() && !info.spec.is_indirect(test.source) && !info.is_variable(test.source)) {
            const Word32 bound = info.value_at(info.memory.ram, test.source);
            for (const Word32 power : {bound, -bound, bound + 1, 1 - bound}) {
                if (std::has_single_bit(power)) {
                    powers |= power;
                    ++tests;
                    break;
                }
            }
        }
    }
    return std::popcount(powers) >= min_powers && tests * 12 >= code.size();
}

} // namespace

TieringPolicy::TieringPolicy(const TargetInfo& info, const Thresholds& thresholds,
                             const HotnessTable& hotness, CacheManager& cache, Compiler& compiler,
                             CompileBudget& budget, Statistics& statistics)
    : info_(info), thresholds_(thresholds), hotness_(hotness), cache_(cache), compiler_(compiler),
      budget_(budget), statistics_(statistics), profile_(info, thresholds) {}

const std::uint8_t* TieringPolicy::arrive(Address pc) {
    if (pc >= info_.end || !cache_.is_available()) {
        return nullptr;
    }
    if (const std::uint8_t* code = cache_.code_at(pc)) {
        hotness_[pc] = HotnessTable::translated;
        return code;
    }
    if (count_arrival(pc)) {
        enqueue(static_cast<Word32>(pc));
    }
    if (!baseline_queue_.empty() && interpreted_ >= batch_start_ + thresholds_.batch_interval &&
        budget_.can_start_batch()) {
        compile_batch();
    }
    while (!region_queue_.empty() && budget_.can_compile_region()) {
        if (const std::optional<Word32> next = dequeue(region_queue_); next && open_cache()) {
            compiler_.compile_region(*next);
        }
    }
    return cache_.code_at(pc);
}

/// Returns whether the counter for `pc` has tripped.
bool TieringPolicy::count_arrival(Address pc) {
    const auto count = [&](std::uint8_t& counter, std::uint8_t weight) {
        const bool trips = counter >= HotnessTable::hot;
        const int sum = counter + std::max(weight, thresholds_.arrival_weight);
        counter =
            static_cast<std::uint8_t>(trips ? HotnessTable::hot / 2 : std::min<int>(sum, HotnessTable::hot));
        return trips;
    };
    const bool is_exit = now() == last_exit_at_;
    const std::uint8_t weight = hotness_[pc] < HotnessTable::warm || !skips_baseline(pc) ? call_weight() : 1;
    std::uint8_t& secondary = secondary_hotness_[pc % secondary_hotness_.size()];
    const bool is_shared = hotness_[pc] == HotnessTable::translated;
    const bool trips = !is_shared && count(hotness_[pc], is_exit ? weight : 1);
    if (!cache_.covers(pc)) {
        return is_shared ? count(secondary, weight) : trips;
    }
    // The interpreter passes through translated code on its way to an entry. So a new entry there needs
    // many trips of the counter, or many exits that land on it.
    constexpr std::uint8_t trip_weight = 8;
    const bool is_hot = (is_exit || trips) && count(secondary, is_exit ? weight : trip_weight);
    secondary = is_hot ? 0 : secondary;
    return is_hot;
}

void TieringPolicy::enqueue(Word32 pc) {
    batch_start_ = baseline_queue_.empty() ? interpreted_ : batch_start_;
    std::deque<Request>& queue =
        is_baseline_active() && !skips_baseline(pc) ? baseline_queue_ : region_queue_;
    if (queue.size() < thresholds_.max_queued) {
        queue.push_back({pc, cache_.covers(pc)});
    }
}

/// Takes the oldest request. Returns nothing if a translation made since then has covered it, as that of a
/// routine's entry does the inside of the routine.
std::optional<Word32> TieringPolicy::dequeue(std::deque<Request>& queue) const {
    const auto [pc, was_covered] = queue.front();
    queue.pop_front();
    return cache_.code_at(pc) == nullptr && (was_covered || !cache_.covers(pc)) ? std::optional(pc)
                                                                                : std::nullopt;
}

bool TieringPolicy::open_cache() {
    if (!cache_.is_open() && cache_.is_available()) {
        cache_.open(profile_.best_pins(cache_.max_pins()));
        budget_.start_cache();
    }
    return cache_.is_open();
}

void TieringPolicy::compile_batch() {
    batch_start_ = interpreted_;
    budget_.charge_batch();
    const std::uint64_t functions_before = statistics_.baseline_functions;
    while (!baseline_queue_.empty() && budget_.can_compile_baseline()) {
        if (const std::optional<Word32> pc = dequeue(baseline_queue_);
            pc && !skips_baseline(*pc) && open_cache()) {
            compile_baseline(*pc);
        }
    }
    if (cache_.is_open()) {
        cache_->link_newest(statistics_.baseline_functions - functions_before);
    }
}

void TieringPolicy::compile_baseline(Word32 pc) {
    const baseline::Function& function = compiler_.decode_baseline(pc);
    const std::vector<baseline::Instruction>& code = function.instructions;
    // A region can hold more kinds of instruction than baseline code.
    if (code.empty() || is_bit_search(info_, code, thresholds_.bit_search_powers)) {
        info_.flags[pc] |= WordFlags::skips_baseline;
        for (const baseline::Instruction& instruction : code) {
            info_.flags[instruction.pc] |= WordFlags::skips_baseline;
        }
        return;
    }
    if (function.is_truncated) {
        baseline_queue_.push_front({code.back().next_pc(), false});
    }
    compiler_.compile_baseline((std::ssize(code) + thresholds_.tier_up_overhead) *
                               thresholds_.tier_up_factor);
}

void TieringPolicy::note_exit(const JitState& state, Address pc, std::uint64_t instructions) {
    last_exit_at_ = now();
    interpreted_ += thresholds_.exit_length;
    budget_.credit_translated(static_cast<std::int64_t>(instructions));
    if (state.failed_baseline != nullptr) {
        count_toward_tier_up(cache_->id_containing(state.failed_baseline), thresholds_.guard_failure_length);
    }
    const bool is_inside = state.exit_reason != ExitReason::untranslated || cache_.covers(pc);
    recovery_end_ = is_inside ? now() + thresholds_.recovery_length : 0;
}

/// Baseline code keeps no counts, so the whole interval is attributed to the function that the sample finds.
void TieringPolicy::sample_pc(Address pc) {
    const auto interval = static_cast<std::int64_t>(pc_sample_interval_);
    next_pc_sample_ = recovery_end_ = 0;
    if (cache_.code_at(pc) != nullptr && cache_->translation(cache_->id_at(pc)).is_baseline) {
        pc_sample_interval_ = thresholds_.min_pc_sample_interval;
        budget_.credit_baseline(interval);
        count_toward_tier_up(cache_->id_at(pc), interval);
    } else {
        pc_sample_interval_ = std::min(pc_sample_interval_ * 5 / 4, thresholds_.max_pc_sample_interval);
    }
}

/// A function tiers up by being removed. The interpreter then counts its branches, and regions are built from
/// those counts.
void TieringPolicy::count_toward_tier_up(TranslationId id, std::int64_t instructions) {
    Translation& function = cache_->translation(id);
    function.tier_up_counter -= instructions;
    if (function.tier_up_counter >= 0 || !budget_.can_compile_region()) {
        return;
    }
    // An entry's word is not among the dependencies if it is a variable.
    for (const EmittedCode::Entry& entry : function.entries) {
        info_.flags[entry.pc] |= WordFlags::skips_baseline;
    }
    cache_->dependencies().flag_words(id, WordFlags::skips_baseline, true);
    cache_->remove({id});
    ++statistics_.tiered_up;
}

std::uint64_t TieringPolicy::poll_interval() const {
    return std::clamp((now() - started_at_) / 4, thresholds_.min_poll_interval,
                      thresholds_.max_poll_interval);
}

Profile& TieringPolicy::start_profile(Address pc) {
    profiled_entry_ = pc;
    profile_.decay();
    return profile_;
}

void TieringPolicy::profile_branch(Address from, Address to) {
    profile_.note_branch(from, to);
    ++profiled_branches_;
    std::uint8_t& counter = hotness_[to];
    if (counter == HotnessTable::translated && cache_.code_at(to) != nullptr) {
        leave_profiled_region();
        profiled_entry_ = to;
    }
    counter += counter < HotnessTable::hot / 2 ? 1 : 0;
}

/// Credits the branches since the last entry to that entry's translation. Each time its total has quadrupled,
/// it is recompiled if a branch that could be a select has turned out to be unpredictable.
void TieringPolicy::leave_profiled_region() {
    const std::uint64_t branches = std::exchange(profiled_branches_, 0);
    if (cache_.code_at(profiled_entry_) == nullptr) {
        return;
    }
    Translation& region = cache_->translation(cache_->id_at(profiled_entry_));
    region.profiled_branches += branches;
    if (region.profiled_branches >= std::max(region.next_review, thresholds_.review_branches)) {
        region.next_review = region.profiled_branches * 4;
        if (std::ranges::any_of(region.selectable_branches,
                                [&](Word32 pc) { return profile_.is_unpredictable(pc); })) {
            to_recompile_.push_back(region.pc);
        }
    }
}

/// Changing the pins flushes the cache, so the new ones must be clearly better and the cache must have paid
/// off.
void TieringPolicy::review_pins() {
    if (cache_.is_open() && budget_.has_cache_paid_off()) {
        const std::int64_t best = profile_.uses_of(profile_.best_pins(cache_.max_pins()));
        if (profile_.uses_of(info_.pins) < best - best / 8) {
            cache_.flush_code();
        }
    }
}

void TieringPolicy::finish_profile() {
    leave_profiled_region();
    review_pins();
    for (const Word32 pc : std::exchange(to_recompile_, {})) {
        if (cache_.code_at(pc) != nullptr) {
            cache_->remove({cache_->id_at(pc)});
            compiler_.compile_region(pc, [&](Word32 branch) { return profile_.is_unpredictable(branch); });
            ++statistics_.recompiled;
        }
    }
    if (cache_.is_open()) {
        cache_->link();
    }
    next_profile_ = now() + poll_interval();
    start_recovery();
}

} // namespace minuend::subleq::jit
