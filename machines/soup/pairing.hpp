#pragma once

#include "machines/soup/config.hpp"
#include "machines/soup/kernel.hpp"

namespace minuend::soup {

/// The pairs of one epoch.
struct Pairing {
    std::vector<std::uint32_t> members; ///< every program once, two to a pair
    std::size_t running = 0;            ///< how many pairs run; the programs after them are only mutated
};

/// Chooses each epoch's pairs. They depend only on the configuration and the epoch, so they can be computed
/// ahead of time and in parallel.
class PairSelector {
public:
    /// `config` must outlive this object.
    explicit PairSelector(const SoupConfig& config);

    void pair(std::uint64_t epoch, Kernel& kernel, Pairing& pairing) const;

private:
    void pair_neighbours(std::uint64_t epoch, Pairing& pairing) const;
    std::uint32_t grid_neighbour(std::uint32_t program, std::uint64_t draw) const;
    /// The program itself, if it has no neighbour.
    std::uint32_t listed_neighbour(std::uint32_t program, std::uint64_t draw) const;

    const SoupConfig& config_;
    std::vector<std::uint32_t> list_starts_; ///< in `neighbours_`, for each program and one more
    std::vector<std::uint32_t> neighbours_;
};

} // namespace minuend::soup
