#pragma once

#include "machines/subleq/jit/cache/word_set.hpp"
#include "machines/subleq/jit/guest.hpp"

#include <vector>

namespace minuend::subleq::jit {

using RegionId = std::uint32_t;

/// Which regions rely on which words. Each such word has mark::relied. A word that very many regions
/// shared can keep the mark after the last has gone, until tidy() is called for it.
class Reliance {
public:
    explicit Reliance(const Guest& guest);
    Reliance(const Reliance&) = delete;
    Reliance& operator=(const Reliance&) = delete;
    ~Reliance();

    /// Regions are numbered from 0, in the order in which they are added.
    void add(const WordSet& words);
    void remove(RegionId region);
    /// Those that rely on any word from `first` up to `end`, in order.
    std::vector<RegionId> regions_on(Address first, Address end) const;
    void tidy(Address word);
    /// Sets or clears a mark on each word that a region relies on.
    void mark_words(RegionId region, std::uint8_t mark, bool on) const;
    std::uint64_t bytes_used() const { return links_.size() * sizeof(Link); }

private:
    /// One region's share of a chunk, in that chunk's list. Link 0 ends every list.
    struct Link {
        WordSet::Share share;
        RegionId region = 0;
        std::uint32_t next = 0;
    };

    std::uint32_t& head_of(std::uint64_t chunk) const;
    void refresh(std::uint32_t chunk, std::size_t most_links);
    void change_marks(WordSet::Share share, std::uint8_t mark, bool on) const;

    const Guest& guest_;
    Memory heads_;
    std::vector<Link> links_{1};
    std::vector<std::uint32_t> firsts_{1}; ///< each region's first link, and the end of the last one's
};

} // namespace minuend::subleq::jit
