#pragma once

#include "core/types.hpp"

#include <algorithm>
#include <vector>

namespace minuend::subleq::jit {

/// A set of guest word indices, held as bit masks because a translation's words lie in a few runs.
class WordSet {
public:
    static constexpr unsigned chunk_words = 64;

    /// Some of the words of one chunk. A set may hold several for the same chunk.
    struct Chunk {
        std::uint32_t number = 0;
        std::uint64_t words = 0;
    };

    void clear() { chunks_.clear(); }
    const std::vector<Chunk>& chunks() const { return chunks_; }

    void add(std::uint64_t index) {
        constexpr std::size_t recent = 8;
        const auto number = static_cast<std::uint32_t>(index / chunk_words);
        const std::uint64_t bit = std::uint64_t{1} << index % chunk_words;
        for (std::size_t back = 1; back <= std::min(chunks_.size(), recent); ++back) {
            if (Chunk& chunk = chunks_[chunks_.size() - back]; chunk.number == number) {
                chunk.words |= bit;
                return;
            }
        }
        chunks_.push_back({number, bit});
    }

    void add_run(std::uint64_t first, std::uint64_t end) {
        while (first < end) {
            const std::uint64_t count = std::min(end - first, chunk_words - first % chunk_words);
            chunks_.push_back({static_cast<std::uint32_t>(first / chunk_words),
                               low_bits(static_cast<unsigned>(count)) << first % chunk_words});
            first += count;
        }
    }

private:
    std::vector<Chunk> chunks_;
};

} // namespace minuend::subleq::jit
