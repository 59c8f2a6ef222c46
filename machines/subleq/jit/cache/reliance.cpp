#include "machines/subleq/jit/cache/reliance.hpp"

#include "core/words.hpp"

namespace minuend::subleq::jit {

namespace {

/// Every region relies on the commonest constants, and removing one must not go through them all.
constexpr std::size_t short_list = 16;

/// A byte that is 0 or 1 for each of the low eight bits.
std::uint64_t spread_over_bytes(std::uint64_t bits) {
    constexpr std::uint64_t ones = 0x0101010101010101;
    return (((bits & 0xFF) * ones & 0x8040201008040201) + 0x7F * ones) >> 7 & ones;
}

} // namespace

Reliance::Reliance(const Guest& guest)
    : guest_(guest), heads_((guest.index(guest.end) / WordSet::chunk_words + 1) * sizeof(std::uint32_t)) {
    links_.reserve(guest.options.cache_bytes / 8 / sizeof(Link)); // Pages that are never used cost nothing.
}

Reliance::~Reliance() {
    for (const Link& link : links_) {
        change_marks({link.share.chunk, unlimited}, mark::relied, false);
    }
}

std::uint32_t& Reliance::head_of(std::uint64_t chunk) const {
    return reinterpret_cast<std::uint32_t*>(heads_.data())[chunk];
}

void Reliance::change_marks(WordSet::Share share, std::uint8_t mark, bool on) const {
    std::uint8_t* marks = guest_.marks.data() + std::uint64_t{share.chunk} * WordSet::chunk_words;
    for (std::uint64_t rest = share.words; rest != 0; rest >>= 8, marks += 8) {
        const std::uint64_t bits = spread_over_bytes(rest) * mark;
        const auto old = load_cell<std::uint64_t>(marks);
        store_cell<std::uint64_t>(marks, on ? old | bits : old & ~bits);
    }
}

void Reliance::add(const WordSet& words) {
    const auto region = static_cast<RegionId>(firsts_.size() - 1);
    for (const WordSet::Share& share : words.shares()) {
        const auto id = static_cast<std::uint32_t>(links_.size());
        links_.push_back({share, region, std::exchange(head_of(share.chunk), id)});
        change_marks(share, mark::relied, true);
    }
    firsts_.push_back(static_cast<std::uint32_t>(links_.size()));
}

void Reliance::remove(RegionId region) {
    for (std::uint32_t id = firsts_[region]; id < firsts_[region + 1]; ++id) {
        links_[id].share.words = 0;
        refresh(links_[id].share.chunk, short_list);
    }
}

/// Drops the links of removed regions, and the marks that no other needs, unless the list is too long.
void Reliance::refresh(std::uint32_t chunk, std::size_t most_links) {
    std::uint64_t needed = 0;
    for (std::uint32_t* id = &head_of(chunk); *id != 0;) {
        Link& link = links_[*id];
        if (link.share.words == 0) {
            *id = link.next;
        } else if (most_links-- == 0) {
            return;
        } else {
            needed |= link.share.words;
            id = &link.next;
        }
    }
    change_marks({chunk, ~needed}, mark::relied, false);
}

void Reliance::tidy(Address word) {
    refresh(static_cast<std::uint32_t>(guest_.index(word) / WordSet::chunk_words), links_.size());
}

std::vector<RegionId> Reliance::regions_on(Address first, Address end) const {
    WordSet wanted;
    wanted.add_run(guest_.index(first), guest_.index(end));
    std::vector<RegionId> found;
    for (const WordSet::Share& share : wanted.shares()) {
        for (std::uint32_t id = head_of(share.chunk); id != 0; id = links_[id].next) {
            if ((links_[id].share.words & share.words) != 0) {
                found.push_back(links_[id].region);
            }
        }
    }
    std::sort(found.begin(), found.end());
    found.erase(std::unique(found.begin(), found.end()), found.end());
    return found;
}

void Reliance::mark_words(RegionId region, std::uint8_t mark, bool on) const {
    for (std::uint32_t id = firsts_[region]; id < firsts_[region + 1]; ++id) {
        change_marks(links_[id].share, mark, on);
    }
}

} // namespace minuend::subleq::jit
