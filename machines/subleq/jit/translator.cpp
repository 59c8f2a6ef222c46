#include "machines/subleq/jit/translator.hpp"

#include "core/error.hpp"
#include "machines/subleq/describe.hpp"
#include "machines/subleq/jit/passes.hpp"
#include "machines/subleq/jit/region_builder.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend::subleq::jit {

namespace {

// The purse counts in twentieths of the time that the interpreter takes over an instruction. It uses no real
// clock, so that the same run always translates the same way.
constexpr std::int64_t earned_interpreting = 3;
constexpr std::int64_t earned_natively = 16;
constexpr std::int64_t earned_in_bytecode = 2;
constexpr std::int64_t cost_per_exit = 400;
constexpr std::int64_t cost_per_region = 200'000;
constexpr std::int64_t cost_per_instruction = 3'500;
constexpr std::int64_t cost_per_walked_step = 400;
/// More than the work itself: where code is being overwritten, new translations will not last either.
constexpr std::int64_t cost_per_withdrawal = 300'000;
constexpr std::int64_t full_purse = 100'000'000;

constexpr unsigned inlinable_instructions = 64;
constexpr std::size_t max_waiting = 4096;
constexpr std::uint64_t first_presence = 400;

void log_region(const SubleqMachine& machine, const Region& region, bool optimised) {
    const auto trees =
        std::count_if(region.blocks.begin(), region.blocks.end(), [](const Block& b) { return b.looks_up; });
    machine.board().host->log(
        fmt::format("jit: after {}, {} {}: {} instructions, {} blocks, {} trees in {} table entries\n",
                    machine.counters().instructions, optimised ? "optimised" : "translated",
                    describe_place(machine, region.blocks.front().pc), region.decoded, region.blocks.size(),
                    trees, region.table.size()));
}

} // namespace

Translator::Translator(const SubleqMachine& machine, Backend& backend, const Options& options,
                       Statistics& statistics)
    : guest_(machine, options), statistics_(statistics), heat_(machine.spec().shape.address_shift),
      profile_(guest_), backend_(backend), purse_(full_purse) {}

void Translator::earn(std::uint64_t interpreted, std::uint64_t native) {
    // A short stay in translated code saves nothing, since getting in and out costs as much.
    const std::uint64_t saved = native * (backend_.is_native() ? earned_natively : earned_in_bytecode);
    const std::uint64_t earned =
        (interpreted + native) * earned_interpreting + saved - std::min<std::uint64_t>(saved, cost_per_exit);
    purse_ = std::min<std::int64_t>(purse_ + static_cast<std::int64_t>(earned), full_purse);
    earned_on_cache_ += earned;
}

const std::uint8_t* Translator::arrive(Address pc, bool from_native_code) {
    if (pc >= guest_.end || unavailable_) {
        return nullptr;
    }
    if (const std::uint8_t* code = code_at(pc)) {
        heat_[pc] = HeatMap::translated;
        return code;
    }
    if (has_become_hot(pc, from_native_code) && waiting_.size() < max_waiting) {
        waiting_.emplace_back(static_cast<Cell>(pc), is_covered(pc));
    }
    serve_waiting();
    return code_at(pc);
}

bool Translator::has_become_hot(Address pc, bool from_native_code) {
    const auto warm = [&](std::uint8_t& heat, int amount) {
        const bool was_hot = heat >= HeatMap::hot;
        const int step = guest_.options.eager ? HeatMap::hot / 2 : amount;
        heat =
            static_cast<std::uint8_t>(was_hot ? HeatMap::hot / 2 : std::min<int>(heat + step, HeatMap::hot));
        return was_hot;
    };
    std::uint8_t& second = second_heat_[pc % second_heat_.size()];
    const bool is_shared = heat_[pc] == HeatMap::translated; // with a distant address that has code
    const bool tripped = !is_shared && warm(heat_[pc], 1);
    if (!is_covered(pc)) {
        return is_shared ? warm(second, 1) : tripped;
    }
    // The inside of a region is warmed by the interpreter on its way to an entry, which proves little.
    const bool is_hot = (from_native_code || tripped) && warm(second, from_native_code ? 1 : 8);
    second = is_hot ? 0 : second;
    return is_hot;
}

/// A routine's entry gets hot before its inside does, and translating that first makes the rest needless.
void Translator::serve_waiting() {
    while (!waiting_.empty() && (purse_ >= 0 || guest_.options.eager)) {
        const auto [pc, was_covered] = waiting_.front();
        waiting_.pop_front();
        if (code_at(pc) == nullptr && (was_covered || !is_covered(pc))) {
            translate(pc, false);
        }
    }
}

void Translator::note_store(Address word, bool is_literal, bool changes) {
    if (word >= guest_.end) {
        return;
    }
    std::uint8_t& marks = guest_.marks_of(word);
    if ((marks & mark::relied) != 0 && (changes || is_literal)) {
        const std::size_t withdrawn = cache_->invalidate(word);
        statistics_.invalidated += withdrawn;
        purse_ = std::max(purse_ - static_cast<std::int64_t>(withdrawn) * cost_per_withdrawal,
                          std::min(purse_, -full_purse));
        // Loading a program over another changes a word once; a second time suggests a habit.
        marks |= (marks & mark::struck) != 0 ? mark::variable : mark::struck;
    }
    if (is_literal && guest_.is_near_ram(word)) {
        marks |= mark::variable;
    }
}

void Translator::set_counts_positives(bool counts) {
    flush();
    guest_.counts_positives = counts;
}

void Translator::flush() {
    cache_.reset();
    guest_.set_pins({});
    presence_.clear();
    spent_on_cache_ = earned_on_cache_ = 0;
}

void Translator::translate(Cell pc, bool optimises) {
    if (!cache_) {
        if (guest_.options.pin) {
            guest_.set_pins(profile_.best_pins(backend_.max_pins(guest_)));
        }
        try {
            cache_.emplace(guest_, backend_, heat_);
        } catch (const Error&) { // The host has no address space to spare, but the interpreter needs none.
            unavailable_ = true;
            return;
        }
        ++statistics_.caches;
    }
    const auto is_inlinable = [&](Cell target) {
        return guest_.options.inlining && code_at(target) != nullptr &&
               cache_->translation(cache_->region_at(target)).decoded <= inlinable_instructions;
    };
    const auto is_boundary = [&](Cell target) { return code_at(target) != nullptr && !is_inlinable(target); };
    Region region = build_region(guest_, pc, heat_, is_boundary, is_inlinable);
    if (region.blocks.empty()) {
        return;
    }
    run_passes(region, optimises);

    const std::int64_t cost =
        cost_per_region + cost_per_instruction * region.decoded + cost_per_walked_step * region.walked;
    purse_ -= cost;
    spent_on_cache_ += cost;
    ++statistics_.regions;
    statistics_.tables += region.table.empty() ? 0 : 1;
    statistics_.decoded += region.decoded;
    if (guest_.options.log) {
        log_region(guest_.machine, region, optimises);
    }
    if (!cache_->install(region)) {
        flush();
        return;
    }
    statistics_.peak_code_bytes = std::max<std::uint64_t>(statistics_.peak_code_bytes, cache_->bytes_used());
}

void Translator::run_passes(Region& region, bool optimises) {
    const Options& options = guest_.options;
    order_blocks(region, heat_);
    if (options.propagate && propagate_constants(region, guest_)) {
        order_blocks(region, heat_);
    }
    std::vector<Cell>& unselected = presence_[region.blocks.front().pc].unselected;
    unselected = options.select ? selectable_branches(region) : std::vector<Cell>{};
    std::erase_if(unselected, [&](Cell pc) { return optimises && is_erratic(pc); });
    if (optimises && options.select &&
        select_over_branches(region, [&](Cell pc) { return is_erratic(pc); })) {
        order_blocks(region, heat_);
        ++statistics_.selects;
    }
    if (options.dead_writes) {
        drop_dead_writes(region);
    }
}

void Translator::note_presence(Address pc, unsigned branches) {
    const Cell start = cache_->translation(cache_->region_at(pc)).pc;
    Presence& presence = presence_[start];
    presence.branches += branches;
    if (presence.branches >= std::max(presence.due, guest_.options.eager ? 1 : first_presence)) {
        presence.due = presence.branches * 4;
        if (std::any_of(presence.unselected.begin(), presence.unselected.end(),
                        [&](Cell branch) { return is_erratic(branch); })) {
            due_.push_back(start);
        }
    }
}

/// New pins mean translating everything again, so they must be clearly better, and the cache paid for.
void Translator::review_pins() {
    if (!guest_.options.pin || (earned_on_cache_ < 2 * spent_on_cache_ && !guest_.options.eager)) {
        return;
    }
    const std::int64_t best = profile_.worth_of(profile_.best_pins(backend_.max_pins(guest_)));
    if (profile_.worth_of(guest_.pins) < best - best / 8) {
        flush();
    }
}

void Translator::review() {
    if (cache_) {
        review_pins();
    }
    for (const Cell pc : std::exchange(due_, {})) {
        if (code_at(pc) != nullptr) {
            cache_->withdraw(cache_->region_at(pc));
            translate(pc, true);
            ++statistics_.optimised;
        }
    }
    if (cache_) {
        cache_->link();
    }
}

} // namespace minuend::subleq::jit
