#include "machines/subleq/jit/translator.hpp"

#include <algorithm>

namespace minuend::subleq::jit {

namespace {

/// Making new code executable takes as long as interpreting a few thousand instructions, so drafts wait
/// for company.
constexpr std::uint64_t batch_instructions = 40'000;

/// Two overwritten words this close are taken for one sweep, which will go on for a while.
constexpr Address sweep_step = 8 << 10;
constexpr Address sweep_reach = 128 << 10;

bool is_choice(const draft::Step& step) {
    return step.branches() && step.falls_through();
}

/// A region is little quicker than a draft, except where branches are so thick that it would have selects.
std::int64_t probation_for(const std::vector<draft::Step>& steps) {
    constexpr std::int64_t overhead = 50; // A region's fixed cost, which also outweighs a chance sighting.
    const auto size = static_cast<std::int64_t>(steps.size());
    const bool is_thick = std::count_if(steps.begin(), steps.end(), is_choice) * 6 >= size;
    return (size + overhead) * (is_thick ? 2000 : 20'000);
}

/// Whether the code keeps comparing with powers of two. Drafts would cut such a tree into pieces, and each
/// piece would end up with tables of its own.
bool is_bit_search(const Guest& guest, const std::vector<draft::Step>& steps) {
    std::size_t tests = 0;
    Cell weights = 0;
    for (const draft::Step& step : steps) {
        if (is_choice(step) && !guest.spec.is_indirect(step.source) && !guest.is_variable(step.source)) {
            const Cell bound = guest.value_at(guest.memory.ram, step.source);
            for (const Cell weight : {bound, -bound, bound + 1, 1 - bound}) {
                if (std::has_single_bit(weight)) {
                    weights |= weight;
                    ++tests;
                    break;
                }
            }
        }
    }
    return std::popcount(weights) >= 6 && tests * 12 >= steps.size();
}

} // namespace

/// Addresses share their heat, so one that runs only once can seem warm. It must come back to be believed.
void Translator::note_warm(Cell pc) {
    if (((guest_.marks_of(pc) ^= mark::tripped) & mark::tripped) == 0 || guest_.options.eager) {
        warm_since_ = warm_.empty() ? interpreted_ : warm_since_;
        enqueue(warm_, pc);
    }
}

void Translator::serve_warm() {
    const bool is_due = interpreted_ >= warm_since_ + batch_instructions && purse_.affords_batch();
    if (warm_.empty() || !(is_due || guest_.options.eager)) {
        return;
    }
    warm_since_ = interpreted_;
    purse_.pay_for_batch();
    const std::uint64_t drafts_before = statistics_.drafts;
    while (!warm_.empty() && (purse_.affords_draft() || guest_.options.eager)) {
        const auto [pc, was_covered] = warm_.front();
        warm_.pop_front();
        if (code_at(pc) == nullptr && (was_covered || !is_covered(pc)) && !is_proven(pc)) {
            write_draft(pc);
        }
    }
    if (cache_) {
        cache_->link_newest(statistics_.drafts - drafts_before);
    }
}

void Translator::write_draft(Cell pc) {
    if (!open_cache()) {
        return;
    }
    const auto has_code = [&](Cell target) {
        return heat_[target] == HeatMap::translated && code_at(target) != nullptr;
    };
    const bool is_cut_short = draft::read_outline(guest_, pc, has_code, draft_.steps);
    if (draft_.steps.empty()) {
        guest_.marks_of(pc) |= mark::proven; // A region can read more kinds of instruction.
        return;
    }
    if (!guest_.options.eager && is_bit_search(guest_, draft_.steps)) {
        for (const draft::Step& step : draft_.steps) {
            guest_.marks_of(step.pc) |= mark::proven;
        }
        return;
    }
    if (is_cut_short) {
        warm_.push_front({draft_.steps.back().next_pc(), false});
    }
    draft::write_draft(guest_, draft_);
    const auto decoded = static_cast<unsigned>(draft_.steps.size());
    purse_.pay_for_draft(decoded);
    ++statistics_.drafts;
    statistics_.drafted += decoded;
    install({.pc = pc,
             .decoded = decoded,
             .is_draft = true,
             .probation = guest_.options.eager ? decoded * 40 : probation_for(draft_.steps)},
            backend_.drafter()->emit_draft(guest_, draft_, cache_->next_site()), draft_.relied);
}

/// A program that is being loaded over another would meet its drafts one by one, and each would cost a
/// change of the code's rights.
void Translator::withdraw_drafts_ahead(Address word) {
    const Address step = word - std::exchange(last_overwritten_, word);
    if (!drafts_ || step + sweep_step > 2 * sweep_step) {
        return;
    }
    const Address first = step <= sweep_step ? word : word - std::min(word, sweep_reach);
    const Address end = std::min(first + sweep_reach, guest_.end);
    std::vector<RegionId> drafts = cache_->reliance().regions_on(first, end);
    std::erase_if(drafts, [&](RegionId region) {
        const CodeCache::Translation& translation = cache_->translation(region);
        return !translation.is_draft || translation.pc < first || translation.pc >= end;
    });
    cache_->withdraw(drafts);
    statistics_.invalidated += drafts.size();
    last_overwritten_ = step <= sweep_step ? end : first;
}

bool Translator::note_stay(const std::uint8_t* code, std::uint64_t instructions) {
    const RegionId region = cache_->region_holding(code);
    if (!cache_->translation(region).is_draft) {
        return false;
    }
    purse_.earn_in_draft(instructions);
    shorten_probation(region, instructions);
    return true;
}

void Translator::note_failure(const std::uint8_t* code) {
    constexpr std::uint64_t instructions = 2000; // A region might not need the interpreter at all.
    shorten_probation(cache_->region_holding(code), instructions);
}

void Translator::shorten_probation(RegionId region, std::uint64_t instructions) {
    std::int64_t& probation = cache_->translation(region).probation;
    probation -= static_cast<std::int64_t>(instructions);
    if (probation < 0 && (purse_.affords_region() || guest_.options.eager)) {
        promote(region);
    }
}

/// Hands a draft back to the interpreter, which learns its paths and then has regions made of it. The
/// drafts that it jumps to go too, or they would cut those regions short.
void Translator::promote(RegionId first) {
    constexpr std::size_t most_promoted = 64;
    std::vector<RegionId> drafts{first};
    for (std::size_t i = 0; i < drafts.size(); ++i) {
        for (const NativeCode::Jump& jump : cache_->translation(drafts[i]).jumps) {
            if (jump.is_call || code_at(jump.pc) == nullptr || drafts.size() == most_promoted) {
                continue;
            }
            const RegionId other = cache_->region_at(jump.pc);
            if (cache_->translation(other).is_draft && std::count(drafts.begin(), drafts.end(), other) == 0) {
                drafts.push_back(other);
            }
        }
    }
    for (const RegionId region : drafts) {
        for (const NativeCode::Entry& entry : cache_->translation(region).entries) {
            guest_.marks_of(entry.pc) |= mark::proven; // It may be a variable, which is not relied on.
        }
        cache_->reliance().mark_words(region, mark::proven, true);
    }
    cache_->withdraw(drafts);
    statistics_.promoted += drafts.size();
}

} // namespace minuend::subleq::jit
