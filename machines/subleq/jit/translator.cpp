#include "machines/subleq/jit/translator.hpp"

#include "core/error.hpp"
#include "machines/subleq/cpu/describe.hpp"
#include "machines/subleq/jit/frontend/region_builder.hpp"
#include "machines/subleq/jit/passes/passes.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend::subleq::jit {

namespace {

constexpr unsigned inlinable_instructions = 64;
constexpr std::size_t max_waiting = 1 << 14;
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
      profile_(guest_), backend_(backend), purse_(backend.is_native()),
      drafts_(options.draft && options.fold && backend.drafter() != nullptr && draft::suits(guest_)) {}

const std::uint8_t* Translator::arrive(Address pc, bool from_native_code) {
    if (pc >= guest_.end || unavailable_) {
        return nullptr;
    }
    if (const std::uint8_t* code = code_at(pc)) {
        heat_[pc] = HeatMap::translated;
        return code;
    }
    if (has_become_hot(pc, from_native_code)) {
        if (makes_drafts() && !is_proven(pc)) {
            note_warm(static_cast<Cell>(pc));
        } else {
            enqueue(hot_, static_cast<Cell>(pc));
        }
    }
    serve_warm();
    serve_hot();
    return code_at(pc);
}

void Translator::enqueue(std::deque<Waiting>& queue, Cell pc) const {
    if (queue.size() < max_waiting) {
        queue.push_back({pc, is_covered(pc)});
    }
}

bool Translator::has_become_hot(Address pc, bool from_native_code) {
    const auto warm = [&](std::uint8_t& heat, int amount) {
        const bool was_hot = heat >= HeatMap::hot;
        const int step = guest_.options.eager ? HeatMap::hot / 2 : amount;
        heat =
            static_cast<std::uint8_t>(was_hot ? HeatMap::hot / 2 : std::min<int>(heat + step, HeatMap::hot));
        return was_hot;
    };
    const int leap = heat_[pc] < HeatMap::tepid || !is_proven(pc) ? leap_warming() : 1;
    std::uint8_t& second = second_heat_[pc % second_heat_.size()];
    const bool is_shared = heat_[pc] == HeatMap::translated; // with a distant address that has code
    const bool tripped = !is_shared && warm(heat_[pc], from_native_code ? leap : 1);
    if (!is_covered(pc)) {
        return is_shared ? warm(second, leap) : tripped;
    }
    // The inside of a region is warmed by the interpreter on its way to an entry, which proves little.
    const bool is_hot = (from_native_code || tripped) && warm(second, from_native_code ? leap : 8);
    second = is_hot ? 0 : second;
    return is_hot;
}

/// A routine's entry gets hot before its inside does, and translating that first makes the rest needless.
void Translator::serve_hot() {
    while (!hot_.empty() && (purse_.affords_region() || guest_.options.eager)) {
        const auto [pc, was_covered] = hot_.front();
        hot_.pop_front();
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
        const std::vector<RegionId> withdrawn = cache_->invalidate(word);
        statistics_.invalidated += withdrawn.size();
        for (const RegionId region : withdrawn) {
            if (!cache_->translation(region).is_draft) {
                purse_.pay_for_lost_region();
            }
        }
        if (!withdrawn.empty()) {
            // Loading a program over another changes a word once; a second time suggests a habit.
            marks |= (marks & mark::struck) != 0 ? mark::variable : mark::struck;
            withdraw_drafts_ahead(word);
        }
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
    purse_.start_cache();
}

bool Translator::open_cache() {
    if (cache_ || unavailable_) {
        return !unavailable_;
    }
    if (guest_.options.pin) {
        guest_.set_pins(profile_.best_pins(backend_.max_pins(guest_)));
    }
    try {
        cache_.emplace(guest_, backend_, heat_);
    } catch (const Error&) { // The host has no address space to spare, but the interpreter needs none.
        unavailable_ = true;
        return false;
    }
    ++statistics_.caches;
    return true;
}

void Translator::install(CodeCache::Translation translation, NativeCode code, const WordSet& relied) {
    if (cache_->install(std::move(translation), std::move(code), relied)) {
        statistics_.peak_code_bytes = std::max(statistics_.peak_code_bytes, cache_->bytes_used());
    } else {
        flush();
    }
}

void Translator::translate(Cell pc, bool optimises) {
    if (!open_cache()) {
        return;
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

    purse_.pay_for_region(region.decoded, region.walked);
    ++statistics_.regions;
    statistics_.tables += region.table.empty() ? 0 : 1;
    statistics_.decoded += region.decoded;
    if (guest_.options.log) {
        log_region(guest_.machine, region, optimises);
    }
    WordSet relied;
    for (const Cell word : region.relied) {
        relied.add(guest_.index(word));
    }
    install({.pc = region.blocks.front().pc, .decoded = region.decoded + region.walked / 8},
            backend_.emit_region(guest_, region, cache_->next_site()), relied);
}

void Translator::run_passes(Region& region, bool optimises) {
    const Options& options = guest_.options;
    order_blocks(region, heat_);
    if (options.propagate && propagate_constants(region, guest_)) {
        order_blocks(region, heat_);
    }
    // In bytecode, working out both sides takes longer than a misprediction.
    const bool selects = options.select && backend_.is_native();
    std::vector<Cell>& unselected = presence_[region.blocks.front().pc].unselected;
    unselected = selects ? selectable_branches(region) : std::vector<Cell>{};
    std::erase_if(unselected, [&](Cell pc) { return optimises && is_erratic(pc); });
    if (optimises && selects && select_over_branches(region, [&](Cell pc) { return is_erratic(pc); })) {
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
    if (!guest_.options.pin || (!purse_.has_cache_repaid() && !guest_.options.eager)) {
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
            cache_->withdraw({cache_->region_at(pc)});
            translate(pc, true);
            ++statistics_.optimised;
        }
    }
    if (cache_) {
        cache_->link();
    }
}

} // namespace minuend::subleq::jit
