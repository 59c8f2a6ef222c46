#include "machines/subleq/jit/cache/code_cache.hpp"

#include <algorithm>

namespace minuend::subleq::jit {

namespace {

/// No budget check is shorter.
constexpr std::uint32_t entry_spacing = 8;

} // namespace

CodeCache::CodeCache(const Guest& guest, Backend& backend, const HeatMap& heat)
    : guest_(guest), backend_(backend), heat_(heat),
      arena_(guest.options.cache_bytes, backend.scratch_bytes(), backend.is_native()),
      entries_(guest.index(guest.end)), reliance_(guest) {
    arena_.append(backend_.emit_gateway(guest_, next_site()));
}

CodeCache::~CodeCache() {
    // What was hot is likely to be hot again.
    for (const Translation& translation : translations_) {
        for (const NativeCode::Entry& entry : translation.entries) {
            heat_[entry.pc] = entry.pc == translation.pc ? HeatMap::hot : HeatMap::hot / 2;
        }
    }
}

RegionId CodeCache::region_holding(const std::uint8_t* code) const {
    const auto after = std::upper_bound(starts_.begin(), starts_.end(), code - arena_.data());
    return static_cast<RegionId>(after - starts_.begin() - 1);
}

bool CodeCache::install(Translation translation, NativeCode code, const WordSet& relied) {
    if (code.bytes.size() + reliance_.bytes_used() > arena_.room()) {
        return false;
    }
    starts_.push_back(arena_.used());
    arena_.append(code.bytes);
    linked_to_.resize(arena_.used() / entry_spacing + 1);
    // The head of a loop that was copied from another region already has a way in.
    std::erase_if(code.entries, [&](const NativeCode::Entry& entry) { return entry_for(entry.pc) != 0; });
    for (const NativeCode::Entry& entry : code.entries) {
        entries_.set(guest_.index(entry.pc), entry.offset);
        heat_[entry.pc] = HeatMap::translated;
    }
    for (NativeCode::Jump& jump : code.jumps) {
        if (can_be_aimed(jump)) {
            aim(jump);
        }
    }
    reliance_.add(relied);
    translation.entries = std::move(code.entries);
    translation.jumps = std::move(code.jumps);
    translations_.push_back(std::move(translation));
    has_new_code_ = true;
    return bytes_used() <= guest_.options.cache_bytes;
}

void CodeCache::withdraw(const std::vector<RegionId>& regions) {
    std::vector<NativeCode::Entry> linked;
    for (const RegionId region : regions) {
        Translation& translation = translations_[region];
        reliance_.remove(region);
        translation.jumps = std::vector<NativeCode::Jump>();
        for (const NativeCode::Entry& entry : std::exchange(translation.entries, {})) {
            entries_.set(guest_.index(entry.pc), 0);
            heat_[entry.pc] = HeatMap::seen;
            if (linked_to_[entry.offset / entry_spacing]) {
                linked.push_back(entry);
            }
        }
    }
    if (linked.empty()) {
        return;
    }
    const auto [first, last] = std::ranges::minmax(linked, {}, &NativeCode::Entry::offset);
    arena_.open(first.offset, last.offset - first.offset + Backend::patch_bytes);
    for (const NativeCode::Entry& entry : linked) {
        backend_.withdraw(arena_.data() + entry.offset, static_cast<Cell>(guest_.index(entry.pc)));
    }
}

std::vector<RegionId> CodeCache::invalidate(Address word) {
    std::vector<RegionId> regions = reliance_.regions_on(word, word + guest_.spec.stride());
    for (const RegionId region : regions) {
        reliance_.mark_words(region, mark::proven, false);
    }
    withdraw(regions);
    reliance_.tidy(word);
    return regions;
}

bool CodeCache::can_be_aimed(const NativeCode::Jump& jump) const {
    return guest_.options.link && entry_for(jump.pc) != 0 && entry_for(jump.pc) != jump.aimed_at;
}

/// The jump must be writable.
void CodeCache::aim(NativeCode::Jump& jump) {
    jump.aimed_at = entry_for(jump.pc);
    aim_jump(arena_.data() + jump.end, arena_.data() + jump.aimed_at);
    linked_to_[jump.aimed_at / entry_spacing] = true;
}

void CodeCache::link() {
    if (std::exchange(has_new_code_, false)) {
        link_from(0);
    }
}

void CodeCache::link_newest(std::size_t count) {
    link_from(translations_.size() - std::min(count, translations_.size()));
}

void CodeCache::link_from(std::size_t oldest) {
    std::vector<NativeCode::Jump*> due;
    for (std::size_t region = oldest; region < translations_.size(); ++region) {
        for (NativeCode::Jump& jump : translations_[region].jumps) {
            if (can_be_aimed(jump)) {
                due.push_back(&jump);
            }
        }
    }
    if (due.empty()) {
        return;
    }
    const std::uint32_t first = due.front()->end - sizeof(std::uint32_t);
    arena_.open(first, due.back()->end - first);
    for (NativeCode::Jump* jump : due) {
        aim(*jump);
    }
}

} // namespace minuend::subleq::jit
