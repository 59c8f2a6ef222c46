#include "machines/subleq/jit/cache/code_cache.hpp"

#include <algorithm>

namespace minuend::subleq::jit {

namespace {

/// The granularity of `is_link_target_`. Entries that are closer share a bit, which at worst unlinks one
/// needlessly.
constexpr std::uint32_t entry_spacing = 8;

} // namespace

CodeCache::CodeCache(const TargetInfo& info, Backend& backend, const HotnessTable& hotness,
                     const SummaryCache& summaries)
    : info_(info), backend_(backend), hotness_(hotness),
      arena_(info.options.cache_bytes, backend.traits.scratch_bytes, backend.traits.is_native),
      entries_(info.index(info.end)), dependencies_(info), summaries_(summaries) {
    arena_.append(backend_.emit_dispatcher(info_, emit_context()));
}

CodeCache::~CodeCache() {
    // Code that was translated is left hot, so that the next cache gets it soon.
    for (const Translation& translation : translations_) {
        for (const EmittedCode::Entry& entry : translation.entries) {
            hotness_[entry.pc] = entry.pc == translation.pc ? HotnessTable::hot : HotnessTable::hot / 2;
        }
    }
}

TranslationId CodeCache::id_containing(const std::uint8_t* code) const {
    const auto after = std::upper_bound(starts_.begin(), starts_.end(), code - arena_.data());
    return static_cast<TranslationId>(after - starts_.begin() - 1);
}

bool CodeCache::install(Translation translation, EmittedCode code, const WordSet& dependencies) {
    if (code.bytes.size() + bytes_used() - arena_.used() > arena_.room()) {
        return false;
    }
    starts_.push_back(arena_.used());
    arena_.append(code.bytes);
    is_link_target_.resize(arena_.used() / entry_spacing + 1);
    // A loop head that was inlined from another region already has an entry.
    std::erase_if(code.entries, [&](const EmittedCode::Entry& entry) { return entry_for(entry.pc) != 0; });
    for (const EmittedCode::Entry& entry : code.entries) {
        entries_.set(info_.index(entry.pc), entry.offset);
        hotness_[entry.pc] = HotnessTable::translated;
        new_entries_.push_back(entry.pc);
    }
    for (std::uint32_t i = 0; i < code.jumps.size(); ++i) {
        EmittedCode::Jump& jump = code.jumps[i];
        jumps_to_.emplace(jump.pc, std::pair(static_cast<TranslationId>(translations_.size()), i));
        if (can_link(jump)) {
            link_jump(jump);
        }
    }
    dependencies_.add(dependencies);
    translation.entries = std::move(code.entries);
    translation.jumps = std::move(code.jumps);
    translations_.push_back(std::move(translation));
    return bytes_used() <= info_.options.cache_bytes;
}

void CodeCache::remove(const std::vector<TranslationId>& ids) {
    std::vector<EmittedCode::Entry> linked;
    for (const TranslationId id : ids) {
        Translation& translation = translations_[id];
        dependencies_.remove(id);
        translation.jumps = std::vector<EmittedCode::Jump>();
        for (const EmittedCode::Entry& entry : std::exchange(translation.entries, {})) {
            entries_.set(info_.index(entry.pc), 0);
            hotness_[entry.pc] = HotnessTable::seen;
            if (is_link_target_[entry.offset / entry_spacing]) {
                linked.push_back(entry);
            }
        }
    }
    if (linked.empty()) {
        return;
    }
    const auto [first, last] = std::ranges::minmax(linked, {}, &EmittedCode::Entry::offset);
    arena_.unseal(first.offset, last.offset - first.offset + backend_.traits.patch_bytes);
    for (const EmittedCode::Entry& entry : linked) {
        backend_.unlink(arena_.data() + entry.offset, static_cast<Word32>(info_.index(entry.pc)));
    }
}

std::vector<TranslationId> CodeCache::invalidate(Address word) {
    std::vector<TranslationId> ids = dependencies_.dependents_of(word, word + info_.spec.stride());
    for (const TranslationId id : ids) {
        dependencies_.flag_words(id, WordFlags::skips_baseline, false);
    }
    remove(ids);
    dependencies_.prune(word);
    return ids;
}

bool CodeCache::can_link(const EmittedCode::Jump& jump) const {
    return info_.options.link && entry_for(jump.pc) != 0 && entry_for(jump.pc) != jump.linked_to;
}

/// The jump must be writable.
void CodeCache::link_jump(EmittedCode::Jump& jump) {
    jump.linked_to = entry_for(jump.pc);
    backend_.link(arena_.data() + jump.offset, arena_.data() + jump.linked_to);
    is_link_target_[jump.linked_to / entry_spacing] = true;
}

void CodeCache::link() {
    std::ranges::sort(new_entries_);
    new_entries_.erase(std::unique(new_entries_.begin(), new_entries_.end()), new_entries_.end());
    std::vector<EmittedCode::Jump*> jumps;
    for (const Word32 pc : std::exchange(new_entries_, {})) {
        for (auto [at, end] = jumps_to_.equal_range(pc); at != end;) {
            std::vector<EmittedCode::Jump>& own = translations_[at->second.first].jumps;
            if (own.empty()) { // Its translation has been removed.
                at = jumps_to_.erase(at);
            } else {
                jumps.push_back(&own[at++->second.second]);
            }
        }
    }
    link_all(std::move(jumps));
}

void CodeCache::link_newest(std::size_t count) {
    std::vector<EmittedCode::Jump*> jumps;
    for (std::size_t id = translations_.size() - std::min(count, translations_.size());
         id < translations_.size(); ++id) {
        for (EmittedCode::Jump& jump : translations_[id].jumps) {
            jumps.push_back(&jump);
        }
    }
    link_all(std::move(jumps));
}

void CodeCache::link_all(std::vector<EmittedCode::Jump*> jumps) {
    std::erase_if(jumps, [&](const EmittedCode::Jump* jump) { return !can_link(*jump); });
    if (jumps.empty()) {
        return;
    }
    const auto [first, last] = std::ranges::minmax(jumps, {}, &EmittedCode::Jump::offset);
    arena_.unseal(first->offset, last->offset - first->offset + backend_.traits.patch_bytes);
    for (EmittedCode::Jump* jump : jumps) {
        link_jump(*jump);
    }
}

} // namespace minuend::subleq::jit
