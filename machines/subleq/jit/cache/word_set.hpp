#pragma once

#include "core/types.hpp"

#include <algorithm>
#include <vector>

namespace minuend::subleq::jit {

/// Guest words by index, as bit masks, since those that a translation reads lie in a few runs.
class WordSet {
public:
    static constexpr unsigned chunk_words = 64;

    /// Some of the words of one chunk. A set may hold several for the same chunk.
    struct Share {
        std::uint32_t chunk = 0;
        std::uint64_t words = 0;
    };

    void clear() { shares_.clear(); }
    const std::vector<Share>& shares() const { return shares_; }

    void add(std::uint64_t index) {
        constexpr std::size_t recent = 8;
        const auto chunk = static_cast<std::uint32_t>(index / chunk_words);
        const std::uint64_t bit = std::uint64_t{1} << index % chunk_words;
        for (std::size_t back = 1; back <= std::min(shares_.size(), recent); ++back) {
            if (Share& share = shares_[shares_.size() - back]; share.chunk == chunk) {
                share.words |= bit;
                return;
            }
        }
        shares_.push_back({chunk, bit});
    }

    void add_run(std::uint64_t first, std::uint64_t end) {
        while (first < end) {
            const std::uint64_t count = std::min(end - first, chunk_words - first % chunk_words);
            shares_.push_back({static_cast<std::uint32_t>(first / chunk_words),
                               low_bits(static_cast<unsigned>(count)) << first % chunk_words});
            first += count;
        }
    }

private:
    std::vector<Share> shares_;
};

} // namespace minuend::subleq::jit
