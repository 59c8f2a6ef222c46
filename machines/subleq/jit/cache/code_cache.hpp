#pragma once

#include "machines/subleq/jit/backend/backend.hpp"
#include "machines/subleq/jit/cache/arena.hpp"
#include "machines/subleq/jit/cache/reliance.hpp"
#include "machines/subleq/jit/tiering/heat_map.hpp"

#include <deque>

namespace minuend::subleq::jit {

/// The native code for one choice of pinned words. Space is never reused: when the arena is full, the
/// engine starts a new cache.
class CodeCache {
public:
    struct Translation {
        Cell pc = 0;
        unsigned decoded = 0;
        bool is_draft = false;
        /// How many more instructions a draft may run before it is worth translating properly.
        std::int64_t probation = 0;
        std::vector<NativeCode::Entry> entries; ///< empty once it is withdrawn
        std::vector<NativeCode::Jump> jumps;
    };

    CodeCache(const Guest& guest, Backend& backend, const HeatMap& heat);
    CodeCache(const CodeCache&) = delete;
    CodeCache& operator=(const CodeCache&) = delete;
    ~CodeCache();

    /// Null if there is no way in at `pc`.
    const std::uint8_t* code_at(Address pc) const {
        const std::uint32_t offset = pc < guest_.end ? entry_for(pc) : 0;
        return offset == 0 ? nullptr : arena_.data() + offset;
    }
    /// Whether `pc`, which must be in storage, seems to be inside a translation.
    bool covers(Address pc) const {
        return entries_.has_neighbours(guest_.index(pc)) && (guest_.marks_of(pc) & mark::relied) != 0;
    }
    RegionId region_holding(const std::uint8_t* code) const;
    /// `pc` must be a way in.
    RegionId region_at(Address pc) const { return region_holding(code_at(pc)); }
    Translation& translation(RegionId region) { return translations_[region]; }
    const Reliance& reliance() const { return reliance_; }
    std::uint64_t bytes_used() const { return arena_.used() + reliance_.bytes_used(); }

    void run(Frame& frame, const std::uint8_t* code) {
        arena_.seal();
        backend_.run(frame, code);
    }

    /// Where the next code will go.
    Site next_site() const { return {arena_.data(), arena_.used(), &entries_}; }
    /// Fills in the translation's entries and jumps from its code. False if there is no room.
    bool install(Translation translation, NativeCode code, const WordSet& relied);
    void withdraw(const std::vector<RegionId>& regions);
    /// Withdraws every region that relies on a word, and returns them.
    std::vector<RegionId> invalidate(Address word);

    /// Aims each jump between regions straight at its target. Until then it goes by way of the entries.
    void link();
    /// The same for a batch that has yet to run, and so is still writable.
    void link_newest(std::size_t count);

private:
    std::uint32_t entry_for(Address pc) const { return entries_[guest_.index(pc)]; }
    bool can_be_aimed(const NativeCode::Jump& jump) const;
    void link_from(std::size_t oldest);
    void aim(NativeCode::Jump& jump);

    const Guest& guest_;
    Backend& backend_;
    const HeatMap& heat_;
    Arena arena_;
    EntryTable entries_;
    std::deque<Translation> translations_;
    std::vector<std::uint32_t> starts_; ///< of each translation's code
    std::vector<bool> linked_to_;       ///< by offset, over the least distance between two entries
    Reliance reliance_;
    bool has_new_code_ = false;
};

} // namespace minuend::subleq::jit
