#include "machines/evochora/brood.hpp"

#include "core/archive.hpp"

#include <algorithm>

namespace minuend::evochora {

void Brood::record(Site site, Cell cell) {
    writes_.push_back({site, cell});
    if (writes_.size() >= tidy_at_) {
        tidy();
        tidy_at_ = std::max<std::uint64_t>(2 * writes_.size(), first_tidy);
    }
}

void Brood::tidy() {
    std::ranges::reverse(writes_);
    std::ranges::stable_sort(writes_, {}, &Write::site);
    const auto same_site = [](const Write& a, const Write& b) { return a.site == b.site; };
    writes_.erase(std::unique(writes_.begin(), writes_.end(), same_site), writes_.end());
}

Genome Brood::hand_over(World& world, Owner parent, Owner child, Site birthplace) {
    tidy();
    Genome genome;
    for (const auto& [site, cell] : writes_) {
        if (world.owner(site) == parent) {
            world.put(site, world.at(site), child);
        }
        if (!cell.empty() && cell.type() != Type::energy) {
            const std::uint64_t offset = world.torus().shifted(site, birthplace, 0);
            genome.hash += split_mix::scramble(offset << 32 | static_cast<std::uint32_t>(cell.bits));
            ++genome.cells;
        }
    }
    writes_.clear();
    tidy_at_ = first_tidy;
    return genome;
}

void Brood::Write::serialize(Archive& archive) {
    archive(site, cell.bits);
}

void Brood::serialize(Archive& archive, const Torus& torus) {
    archive(writes_, tidy_at_);
    archive.require(
        std::ranges::all_of(writes_, [&](const Write& write) { return write.site < torus.cells(); }),
        "an organism has written outside the world");
}

} // namespace minuend::evochora
