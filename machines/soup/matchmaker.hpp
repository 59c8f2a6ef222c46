#pragma once

#include "machines/soup/kernel.hpp"
#include "machines/soup/recipe.hpp"

namespace minuend::soup {

/// Who meets whom in one epoch.
struct Pairing {
    std::vector<std::uint32_t> members; ///< every program once, two to a pair
    std::size_t running = 0;            ///< the pairs after this many are leftovers, which only mutate
};

/// Pairings depend on the recipe and the epoch alone, so several can be worked out at once, ahead of time.
class Matchmaker {
public:
    /// The recipe must outlive it.
    explicit Matchmaker(const Recipe& recipe);

    void pair(std::uint64_t epoch, Kernel& kernel, Pairing& pairing) const;

private:
    void pair_neighbours(std::uint64_t epoch, Pairing& pairing) const;
    std::uint32_t grid_neighbour(std::uint32_t program, std::uint64_t draw) const;
    /// The program itself, if it has no neighbour.
    std::uint32_t listed_neighbour(std::uint32_t program, std::uint64_t draw) const;

    const Recipe& recipe_;
    std::vector<std::uint32_t> list_starts_; ///< in `neighbours_`, for each program and one more
    std::vector<std::uint32_t> neighbours_;
};

} // namespace minuend::soup
