#pragma once

#include "machines/subleq/jit/backend/backend.hpp"
#include "machines/subleq/jit/cache/arena.hpp"
#include "machines/subleq/jit/cache/dependency_map.hpp"
#include "machines/subleq/jit/cache/summary_cache.hpp"
#include "machines/subleq/jit/tiering/hotness.hpp"

#include <deque>

namespace minuend::subleq::jit {

/// A region or a baseline function.
struct Translation {
    Word32 pc = 0;
    unsigned size = 0; ///< in guest instructions
    bool is_baseline = false;

    // For the tiering policy
    std::int64_t tier_up_counter = 0;        ///< instructions that a baseline function has left to run
    std::vector<Word32> selectable_branches; ///< of a region: those that could become selects, and have not
    std::uint64_t profiled_branches = 0;     ///< how many of its branches profiles have seen
    std::uint64_t next_review = 0;           ///< the value of that count at which it is next reviewed

    std::vector<EmittedCode::Entry> entries; ///< empty once it is removed
    std::vector<EmittedCode::Jump> jumps;
};

/// The translations for one choice of pinned words, with their entry table, links and dependencies. Space is
/// never reused: a full cache is replaced by an empty one.
class CodeCache {
public:
    CodeCache(const TargetInfo& info, Backend& backend, const HotnessTable& hotness,
              const SummaryCache& summaries);
    CodeCache(const CodeCache&) = delete;
    CodeCache& operator=(const CodeCache&) = delete;
    ~CodeCache();

    /// Null if no translation has an entry at `pc`.
    const std::uint8_t* code_at(Address pc) const {
        const std::uint32_t offset = pc < info_.end ? entry_for(pc) : 0;
        return offset == 0 ? nullptr : arena_.data() + offset;
    }
    /// Whether `pc`, which must be in storage, is probably inside a translation.
    bool covers(Address pc) const {
        return entries_.has_neighbours(info_.index(pc)) && (info_.flags[pc] & WordFlags::depended_on) != 0;
    }
    TranslationId id_containing(const std::uint8_t* code) const;
    /// `pc` must have an entry.
    TranslationId id_at(Address pc) const { return id_containing(code_at(pc)); }
    Translation& translation(TranslationId id) { return translations_[id]; }
    const DependencyMap& dependencies() const { return dependencies_; }
    std::uint64_t bytes_used() const {
        return arena_.used() + dependencies_.bytes_used() + summaries_.bytes_used();
    }

    void run(JitState& state, const std::uint8_t* code) {
        arena_.seal();
        backend_.run(state, code);
    }

    /// Where the next code will go.
    EmitContext emit_context() const {
        return {arena_.data(), arena_.used(), &entries_, summaries_.tables().data()};
    }
    /// Fills in the translation's entries and jumps from its code. False if there is no room.
    bool install(Translation translation, EmittedCode code, const WordSet& dependencies);
    void remove(const std::vector<TranslationId>& ids);
    /// Removes every translation that depends on a word, and returns them.
    std::vector<TranslationId> invalidate(Address word);

    /// Points each jump between translations straight at its target. Until then it uses the entry table.
    void link();
    /// The same for the last `count` translations, which have yet to run and so are still writable.
    void link_newest(std::size_t count);

private:
    std::uint32_t entry_for(Address pc) const { return entries_[info_.index(pc)]; }
    bool can_link(const EmittedCode::Jump& jump) const;
    void link_all(std::vector<EmittedCode::Jump*> jumps);
    void link_jump(EmittedCode::Jump& jump);

    const TargetInfo& info_;
    Backend& backend_;
    const HotnessTable& hotness_;
    Arena arena_;
    EntryTable entries_;
    std::deque<Translation> translations_;
    std::vector<std::uint32_t> starts_; ///< of each translation's code
    std::vector<bool> is_link_target_;  ///< by entry offset, divided by `entry_spacing`
    DependencyMap dependencies_;
    const SummaryCache& summaries_;
    /// Every jump out of a translation, as its translation and its index there, by the address that it goes
    /// to.
    std::unordered_multimap<Word32, std::pair<TranslationId, std::uint32_t>> jumps_to_;
    std::vector<Word32> new_entries_; ///< since link() last ran
};

} // namespace minuend::subleq::jit
