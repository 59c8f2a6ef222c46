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
    ++unlinked_;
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
        // Other regions may have been linked to it.
        if (guest_.options.link && region < translations_.size() - unlinked_) {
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
    if (std::exchange(unlinked_, 0) == 0 || !guest_.options.link) {
        return;
    }
    const Arena::Opening opening(arena_, 0, arena_.used());
    for (const Translation& translation : translations_) {
        for (const NativeCode::Jump& jump : translation.jumps) {
            if (const std::uint8_t* target = code_at(jump.pc)) {
                aim_jump(arena_.data() + jump.end, target);
            }
        }
    }
}

} // namespace minuend::subleq::jit
