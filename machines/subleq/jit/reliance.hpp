#pragma once

#include "machines/subleq/jit/guest.hpp"

#include <array>
#include <unordered_map>
#include <vector>

namespace minuend::subleq::jit {

using RegionId = std::uint32_t;

/// Which regions rely on which words. It keeps mark::relied set on exactly those words.
class Reliance {
public:
    explicit Reliance(const Guest& guest) : guest_(guest) {}
    Reliance(const Reliance&) = delete;
    Reliance& operator=(const Reliance&) = delete;
    ~Reliance();

    /// Regions are numbered from 0, in the order in which they are added.
    void add(RegionId region, const std::vector<Cell>& words);
    void remove(RegionId region);
    std::vector<RegionId> regions_on(Address word);

private:
    static constexpr unsigned chunk_words = 64;

    struct Chunk {
        std::array<std::uint32_t, chunk_words> users{};
        std::vector<RegionId> regions; ///< may still name removed ones
    };
    /// Some of the words of one chunk.
    struct Share {
        std::uint32_t chunk;
        std::uint64_t words;
    };

    const Guest& guest_;
    std::unordered_map<std::uint32_t, Chunk> chunks_;
    std::vector<std::vector<Share>> shares_; ///< by region
};

} // namespace minuend::subleq::jit
