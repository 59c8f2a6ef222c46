#include "machines/subleq/jit/cache/dependency_map.hpp"

#include "core/words.hpp"

namespace minuend::subleq::jit {

namespace {

/// Most translations depend on the commonest constants, so removing one walks at most this much of a list.
constexpr std::size_t short_list = 16;

/// Turns each of the low eight bits into a byte that is 0 or 1.
std::uint64_t spread_over_bytes(std::uint64_t bits) {
    constexpr std::uint64_t ones = 0x0101010101010101;
    return (((bits & 0xFF) * ones & 0x8040201008040201) + 0x7F * ones) >> 7 & ones;
}

} // namespace

DependencyMap::DependencyMap(const TargetInfo& info)
    : info_(info), heads_((info.index(info.end) / WordSet::chunk_words + 1) * sizeof(std::uint32_t)) {
    links_.reserve(info.options.cache_bytes / 8 / sizeof(Link)); // Untouched pages take no memory.
}

DependencyMap::~DependencyMap() {
    for (const Link& link : links_) {
        change_flags({link.chunk.number, unlimited}, WordFlags::depended_on, false);
    }
}

std::uint32_t& DependencyMap::head_of(std::uint64_t chunk) const {
    return reinterpret_cast<std::uint32_t*>(heads_.data())[chunk];
}

void DependencyMap::change_flags(WordSet::Chunk chunk, std::uint8_t flag, bool on) const {
    std::uint8_t* flags = info_.flags.data() + std::uint64_t{chunk.number} * WordSet::chunk_words;
    for (std::uint64_t rest = chunk.words; rest != 0; rest >>= 8, flags += 8) {
        const std::uint64_t bits = spread_over_bytes(rest) * flag;
        const auto old = load_cell<std::uint64_t>(flags);
        store_cell<std::uint64_t>(flags, on ? old | bits : old & ~bits);
    }
}

void DependencyMap::add(const WordSet& words) {
    const auto id = static_cast<TranslationId>(firsts_.size() - 1);
    for (const WordSet::Chunk& chunk : words.chunks()) {
        const auto position = static_cast<std::uint32_t>(links_.size());
        links_.push_back({chunk, id, std::exchange(head_of(chunk.number), position)});
        change_flags(chunk, WordFlags::depended_on, true);
    }
    firsts_.push_back(static_cast<std::uint32_t>(links_.size()));
}

void DependencyMap::remove(TranslationId id) {
    for (std::uint32_t at = firsts_[id]; at < firsts_[id + 1]; ++at) {
        links_[at].chunk.words = 0;
        refresh(links_[at].chunk.number, short_list);
    }
}

/// Drops a chunk's dead links, and clears the flag of the words that no live one has. Gives up after
/// `most_links`.
void DependencyMap::refresh(std::uint32_t chunk, std::size_t most_links) {
    std::uint64_t needed = 0;
    for (std::uint32_t* at = &head_of(chunk); *at != 0;) {
        Link& link = links_[*at];
        if (link.chunk.words == 0) {
            *at = link.next;
        } else if (most_links-- == 0) {
            return;
        } else {
            needed |= link.chunk.words;
            at = &link.next;
        }
    }
    change_flags({chunk, ~needed}, WordFlags::depended_on, false);
}

void DependencyMap::prune(Address word) {
    refresh(static_cast<std::uint32_t>(info_.index(word) / WordSet::chunk_words), links_.size());
}

std::vector<TranslationId> DependencyMap::dependents_of(Address first, Address end) const {
    WordSet wanted;
    wanted.add_run(info_.index(first), info_.index(end));
    std::vector<TranslationId> found;
    for (const WordSet::Chunk& chunk : wanted.chunks()) {
        for (std::uint32_t at = head_of(chunk.number); at != 0; at = links_[at].next) {
            if ((links_[at].chunk.words & chunk.words) != 0) {
                found.push_back(links_[at].id);
            }
        }
    }
    std::sort(found.begin(), found.end());
    found.erase(std::unique(found.begin(), found.end()), found.end());
    return found;
}

void DependencyMap::flag_words(TranslationId id, std::uint8_t flag, bool on) const {
    for (std::uint32_t at = firsts_[id]; at < firsts_[id + 1]; ++at) {
        change_flags(links_[at].chunk, flag, on);
    }
}

} // namespace minuend::subleq::jit
