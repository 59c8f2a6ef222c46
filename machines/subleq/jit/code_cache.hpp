#pragma once

#include "machines/subleq/jit/arena.hpp"
#include "machines/subleq/jit/backend.hpp"
#include "machines/subleq/jit/heat_map.hpp"
#include "machines/subleq/jit/reliance.hpp"

#include <unordered_set>

namespace minuend::subleq::jit {

/// The native code for one choice of pinned words. Space is never reused: when the arena is full, the
/// engine starts a new cache.
class CodeCache {
public:
    struct Translation {
        Cell pc = 0;
        unsigned decoded = 0;
        std::vector<NativeCode::Entry> entries; ///< empty once it is withdrawn
        std::vector<NativeCode::Jump> jumps;
    };

    CodeCache(const Guest& guest, Backend& backend, const HeatMap& heat);
    CodeCache(const CodeCache&) = delete;
    CodeCache& operator=(const CodeCache&) = delete;
    ~CodeCache();

    /// Null if there is no way in at `pc`.
    const std::uint8_t* code_at(Address pc) const {
        const std::uint32_t offset = pc < guest_.end ? entries()[guest_.index(pc)] : 0;
        return offset == 0 ? nullptr : arena_.data() + offset;
    }
    /// `pc` must be a way in.
    RegionId region_at(Address pc) const { return owners_.at(static_cast<Cell>(pc)); }
    const Translation& translation(RegionId region) const { return translations_[region]; }
    std::uint32_t bytes_used() const { return arena_.used(); }

    void run(Frame& frame, const std::uint8_t* code) const { backend_.run(frame, code); }

    /// False if there is no room.
    bool install(const Region& region);
    void withdraw(RegionId region);
    /// Withdraws every region that relies on a word, and returns how many there were.
    std::size_t invalidate(Address word);

    /// Aims each jump between regions straight at its target. Until then it goes by way of the entries.
    void link();

private:
    std::uint32_t* entries() const { return reinterpret_cast<std::uint32_t*>(entries_.data()); }
    Site next_site() const { return {arena_.data(), arena_.used(), entries()}; }

    const Guest& guest_;
    Backend& backend_;
    const HeatMap& heat_;
    Arena arena_;
    Memory entries_;
    std::vector<Translation> translations_;
    std::unordered_map<Cell, RegionId> owners_;
    Reliance reliance_;
    std::unordered_set<std::uint32_t> linked_to_; ///< offsets of entries
    bool has_new_code_ = false;
};

} // namespace minuend::subleq::jit
