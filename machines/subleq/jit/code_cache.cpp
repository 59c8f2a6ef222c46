#include "machines/subleq/jit/code_cache.hpp"

#include "core/huge_pages.hpp"

namespace minuend::subleq::jit {

CodeCache::CodeCache(const Guest& guest, Backend& backend, const HeatMap& heat)
    : guest_(guest), backend_(backend), heat_(heat), arena_(guest.options.cache_bytes, backend.is_native()),
      entries_(guest.index(guest.end) * sizeof(std::uint32_t)), reliance_(guest) {
    prefer_huge_pages(entries_.data(), entries_.size());
    arena_.append(backend_.emit_gateway(guest_, next_site()));
}

CodeCache::~CodeCache() {
    // What was hot is likely to be hot again.
    for (const auto& [pc, region] : owners_) {
        heat_[pc] = translations_[region].pc == pc ? HeatMap::hot : HeatMap::hot / 2;
    }
}

bool CodeCache::install(const Region& region) {
    NativeCode code = backend_.emit_region(guest_, region, next_site());
    if (!arena_.append(code.bytes)) {
        return false;
    }
    const auto id = static_cast<RegionId>(translations_.size());
    // The head of a loop that was copied from another region already has a way in.
    std::erase_if(code.entries, [&](const NativeCode::Entry& entry) { return code_at(entry.pc) != nullptr; });
    for (const NativeCode::Entry& entry : code.entries) {
        entries()[guest_.index(entry.pc)] = entry.offset;
        owners_[entry.pc] = id;
        heat_[entry.pc] = HeatMap::translated;
    }
    reliance_.add(id, region.relied);
    translations_.push_back({region.blocks.front().pc, region.decoded + region.walked / 8,
                             std::move(code.entries), std::move(code.jumps)});
    has_new_code_ = true;
    return true;
}

void CodeCache::withdraw(RegionId region) {
    Translation& translation = translations_[region];
    reliance_.remove(region);
    translation.jumps = {};
    for (const NativeCode::Entry& entry : std::exchange(translation.entries, {})) {
        entries()[guest_.index(entry.pc)] = 0;
        owners_.erase(entry.pc);
        heat_[entry.pc] = HeatMap::seen;
        if (linked_to_.erase(entry.offset) != 0) {
            const Arena::Opening opening(arena_, entry.offset, entry.offset + Backend::patch_bytes);
            backend_.withdraw(arena_.data() + entry.offset, arena_.data() + entry.detour);
        }
    }
}

std::size_t CodeCache::invalidate(Address word) {
    const std::vector<RegionId> regions = reliance_.regions_on(word);
    for (const RegionId region : regions) {
        withdraw(region);
    }
    return regions.size();
}

void CodeCache::link() {
    if (!std::exchange(has_new_code_, false) || !guest_.options.link) {
        return;
    }
    const Arena::Opening opening(arena_, 0, arena_.used());
    for (Translation& translation : translations_) {
        for (NativeCode::Jump& jump : translation.jumps) {
            const std::uint32_t target = entries()[guest_.index(jump.pc)];
            if (target != 0 && std::exchange(jump.aimed_at, target) != target) {
                aim_jump(arena_.data() + jump.end, arena_.data() + target);
                linked_to_.insert(target);
            }
        }
    }
}

} // namespace minuend::subleq::jit
