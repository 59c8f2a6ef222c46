#pragma once

#include "machines/subleq/jit/code_cache.hpp"
#include "machines/subleq/jit/profile.hpp"

#include <deque>
#include <optional>

namespace minuend::subleq::jit {

struct Statistics {
    std::uint64_t native = 0;             ///< instructions
    std::uint64_t skipped = 0;            ///< instructions of idle loops
    std::array<std::uint64_t, 3> exits{}; ///< by Frame::Reason
    std::uint64_t regions = 0;
    std::uint64_t optimised = 0;
    std::uint64_t decoded = 0;
    std::uint64_t selects = 0; ///< regions in which a branch became one
    std::uint64_t tables = 0;  ///< regions in which branches became look-ups
    std::uint64_t invalidated = 0;
    std::uint64_t caches = 0;
    std::uint64_t peak_code_bytes = 0;
};

/// Decides what to translate and when, and keeps the translations true as memory changes.
///
/// Translating is paid for from a purse that running fills, which limits what is lost on code that
/// turns out not to repay it.
class Translator {
public:
    Translator(const SubleqMachine& machine, Backend& backend, const Options& options,
               Statistics& statistics);

    const Guest& guest() const { return guest_; }
    const HeatMap& heat() const { return heat_; }
    Profile& profile() { return profile_; }
    /// Null until something has been translated.
    const CodeCache* cache() const { return cache_ ? &*cache_ : nullptr; }
    const std::uint8_t* code_at(Address pc) const { return cache_ ? cache_->code_at(pc) : nullptr; }

    void earn(std::uint64_t interpreted, std::uint64_t native);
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

    bool has_become_hot(Address pc, bool from_native_code);
    bool is_covered(Address pc) const { return (guest_.marks_of(pc) & mark::relied) != 0; }
    bool is_erratic(Cell pc) const { return guest_.options.eager || profile_.is_erratic(pc); }
    void serve_waiting();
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

    std::int64_t purse_;
    std::uint64_t spent_on_cache_ = 0;
    std::uint64_t earned_on_cache_ = 0;
    /// For addresses whose own counter is taken, or says nothing.
    std::array<std::uint8_t, 16381> second_heat_{};
    /// Hot addresses in the order that they became so, and whether each was inside a region then.
    std::deque<std::pair<Cell, bool>> waiting_;
    std::unordered_map<Cell, Presence> presence_;
    std::vector<Cell> due_;
};

} // namespace minuend::subleq::jit
