#pragma once

#include "machines/subleq/jit/baseline/draft.hpp"
#include "machines/subleq/jit/cache/code_cache.hpp"
#include "machines/subleq/jit/statistics.hpp"
#include "machines/subleq/jit/tiering/profile.hpp"
#include "machines/subleq/jit/tiering/purse.hpp"

#include <deque>
#include <optional>

namespace minuend::subleq::jit {

/// Decides what to translate and when, and keeps the translations true as memory changes.
///
/// Warm code gets a draft, where the machine and the backend allow one. Hot code gets a region.
class Translator {
public:
    Translator(const SubleqMachine& machine, Backend& backend, const Options& options,
               Statistics& statistics);

    const Guest& guest() const { return guest_; }
    const HeatMap& heat() const { return heat_; }
    Profile& profile() { return profile_; }
    /// Null until something has been translated.
    CodeCache* cache() { return cache_ ? &*cache_ : nullptr; }
    const std::uint8_t* code_at(Address pc) const { return cache_ ? cache_->code_at(pc) : nullptr; }

    bool is_covered(Address pc) const { return cache_ && pc < guest_.end && cache_->covers(pc); }

    /// A small program is all in regions before it has been interpreted for this long, and is better so.
    bool makes_drafts() const {
        constexpr std::uint64_t first_draft = 2'000'000;
        return drafts_ && (interpreted_ >= first_draft || guest_.options.eager);
    }
    /// What a call or a return adds to the heat. A draft of a function repays after a few calls.
    std::uint8_t leap_warming() const {
        if (!makes_drafts() || !purse_.affords_draft(warm_.size())) {
            return 1;
        }
        return purse_.is_rich_in_drafts() ? HeatMap::hot / 2 : HeatMap::hot / 12;
    }

    void earn(std::uint64_t interpreted, std::uint64_t native) {
        constexpr std::uint64_t exit_instructions = 30;
        interpreted_ += interpreted + exit_instructions;
        purse_.earn(interpreted, native);
    }
    /// Puts some instructions down to the translation that holds `code`. Returns whether that was a draft.
    bool note_stay(const std::uint8_t* code, std::uint64_t instructions);
    /// A guard of the draft that holds `code` has failed.
    void note_failure(const std::uint8_t* code);
    /// Counts an arrival at `pc`, and translates it if that makes it hot. Returns its code, if it has any.
    const std::uint8_t* arrive(Address pc, bool from_native_code);
    /// Tells of a store that the interpreter or the CPU is making, or has just made.
    void note_store(Address word, bool is_literal, bool changes);
    /// A timer that counts positive results needs translations of its own.
    void set_counts_positives(bool counts);

    /// A sample has found the guest in the region at `pc`, for this many branches.
    void note_presence(Address pc, unsigned branches);
    /// Acts on the samples so far: chooses pins, optimises the hottest regions, and links.
    void review();

private:
    /// How much of the samples a region has had, and how much it needs to be optimised (again).
    struct Presence {
        std::uint64_t branches = 0;
        std::uint64_t due = 0;
        std::vector<Cell> unselected; ///< its branches that could become selects, and have not
    };

    /// An address that is due a translation, and whether it was inside one when it became so.
    struct Waiting {
        Cell pc = 0;
        bool was_covered = false;
    };

    // translator_drafts.cpp
    void note_warm(Cell pc);
    void serve_warm();
    void write_draft(Cell pc);
    void withdraw_drafts_ahead(Address word);
    void shorten_probation(RegionId region, std::uint64_t instructions);
    void promote(RegionId first);

    // translator.cpp
    bool is_proven(Address pc) const { return (guest_.marks_of(pc) & mark::proven) != 0; }
    bool has_become_hot(Address pc, bool from_native_code);
    bool is_erratic(Cell pc) const { return guest_.options.eager || profile_.is_erratic(pc); }
    void enqueue(std::deque<Waiting>& queue, Cell pc) const;
    void serve_hot();
    bool open_cache();
    void install(CodeCache::Translation translation, NativeCode code, const WordSet& relied);
    void translate(Cell pc, bool optimises);
    void run_passes(Region& region, bool optimises);
    void review_pins();
    void flush();

    Guest guest_;
    Statistics& statistics_;
    HeatMap heat_;
    Profile profile_;
    Backend& backend_;
    std::optional<CodeCache> cache_;
    bool unavailable_ = false;

    Purse purse_;
    bool drafts_;                   ///< whether the machine and the backend allow them
    draft::Draft draft_;            ///< reused, to keep its storage
    std::uint64_t interpreted_ = 0; ///< time spent outside translations, in instructions
    std::uint64_t warm_since_ = 0;
    Address last_overwritten_ = 0;
    /// For addresses whose own counter is taken, or says nothing.
    std::array<std::uint8_t, 16381> second_heat_{};
    std::deque<Waiting> warm_;
    std::deque<Waiting> hot_;
    std::unordered_map<Cell, Presence> presence_;
    std::vector<Cell> due_;
};

} // namespace minuend::subleq::jit
