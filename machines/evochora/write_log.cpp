#include "machines/evochora/write_log.hpp"

#include <algorithm>

namespace minuend::evochora {

void WriteLog::record(CellIndex index, Cell cell) {
    writes_.push_back({index, cell});
    if (writes_.size() >= compact_at_) {
        compact();
        compact_at_ = std::max<std::uint64_t>(2 * writes_.size(), first_compaction);
    }
}

void WriteLog::compact() {
    std::ranges::reverse(writes_);
    std::ranges::stable_sort(writes_, {}, &Write::index);
    writes_.erase(std::ranges::unique(writes_, {}, &Write::index).begin(), writes_.end());
}

Genome WriteLog::transfer_ownership(World& world, Owner parent, Owner child, CellIndex birthplace) {
    compact();
    Genome genome;
    for (const auto& [index, cell] : writes_) {
        if (world.owner(index) == parent) {
            world.set_owner(index, child);
        }
        if (!cell.empty() && cell.type() != Type::energy) {
            const std::uint64_t offset = world.torus().shifted(index, birthplace, 0);
            genome.hash += split_mix::scramble(offset << 32 | cell.word());
            ++genome.cells;
        }
    }
    writes_.clear();
    compact_at_ = first_compaction;
    return genome;
}

void WriteLog::serialize(Archive& archive, const Torus& torus) {
    archive(writes_, compact_at_);
    archive.require(
        std::ranges::all_of(writes_, [&](const Write& write) { return write.index < torus.cells(); }),
        "an organism has written outside the world");
}

} // namespace minuend::evochora
