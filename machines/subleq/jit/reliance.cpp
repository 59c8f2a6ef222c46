#include "machines/subleq/jit/reliance.hpp"

#include <algorithm>
#include <bit>

namespace minuend::subleq::jit {

Reliance::~Reliance() {
    for (RegionId region = 0; region < shares_.size(); ++region) {
        remove(region);
    }
}

void Reliance::add(RegionId region, const std::vector<Cell>& words) {
    std::vector<Share>& shares = shares_.emplace_back();
    for (const Cell word : words) {
        const std::uint64_t index = guest_.index(word);
        const auto chunk = static_cast<std::uint32_t>(index / chunk_words);
        // The latest shares are the likeliest.
        const auto found =
            std::find_if(shares.rbegin(), shares.rend(), [&](const Share& s) { return s.chunk == chunk; });
        Share& share = found != shares.rend() ? *found : shares.emplace_back(Share{chunk, 0});
        share.words |= std::uint64_t{1} << index % chunk_words;
        guest_.marks_of(word) |= mark::relied;
    }
    for (const Share& share : shares) {
        Chunk& chunk = chunks_[share.chunk];
        chunk.regions.push_back(region);
        for (std::uint64_t rest = share.words; rest != 0; rest &= rest - 1) {
            ++chunk.users[std::countr_zero(rest)];
        }
    }
}

void Reliance::remove(RegionId region) {
    for (const Share& share : std::exchange(shares_[region], {})) {
        Chunk& chunk = chunks_.find(share.chunk)->second;
        for (std::uint64_t rest = share.words; rest != 0; rest &= rest - 1) {
            const int word = std::countr_zero(rest);
            if (--chunk.users[word] == 0) {
                guest_.marks.data()[std::uint64_t{share.chunk} * chunk_words + word] &= ~mark::relied;
            }
        }
    }
}

std::vector<RegionId> Reliance::regions_on(Address word) {
    const std::uint64_t index = guest_.index(word);
    const auto number = static_cast<std::uint32_t>(index / chunk_words);
    std::vector<RegionId>& regions = chunks_[number].regions;
    std::erase_if(regions, [&](RegionId region) { return shares_[region].empty(); });
    std::vector<RegionId> found;
    for (const RegionId region : regions) {
        if (std::any_of(shares_[region].begin(), shares_[region].end(), [&](const Share& share) {
                return share.chunk == number && (share.words >> index % chunk_words & 1) != 0;
            })) {
            found.push_back(region);
        }
    }
    return found;
}

} // namespace minuend::subleq::jit
