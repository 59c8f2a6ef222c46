#include "machines/subleq/jit/region_builder.hpp"

#include "machines/subleq/jit/block_builder.hpp"

#include <deque>
#include <unordered_map>

namespace minuend::subleq::jit {

namespace {

constexpr unsigned max_region_instructions = 4000;
constexpr unsigned max_unseen_instructions = 1500;

class RegionBuilder {
public:
    RegionBuilder(const Guest& guest, const HeatMap& heat, const std::function<bool(Cell)>& is_boundary,
                  const std::function<bool(Cell)>& is_inlinable)
        : guest_(guest), heat_(heat), is_boundary_(is_boundary), is_inlinable_(is_inlinable) {}

    Region build(Cell entry) {
        entry_ = entry;
        seen_.push_back(entry);
        while (!seen_.empty() && region_.decoded < max_region_instructions) {
            visit(take(seen_), true);
        }
        const unsigned limit = std::min(region_.decoded + max_unseen_instructions, max_region_instructions);
        while (guest_.options.speculate && !unseen_.empty() && region_.decoded < limit) {
            visit(take(unseen_), false);
        }
        for (Block& block : region_.blocks) {
            block.for_each_edge([&](Edge& edge) {
                const auto found = ids_.find(edge.pc);
                edge.block = found == ids_.end() ? outside : found->second;
            });
        }
        return std::move(region_);
    }

private:
    static Cell take(std::deque<Cell>& queue) {
        const Cell pc = queue.front();
        queue.pop_front();
        return pc;
    }

    void visit(Cell pc, bool has_run) {
        if (!ids_.emplace(pc, outside).second || (pc != entry_ && is_boundary_(pc))) {
            return;
        }
        const std::size_t relied = region_.relied.size();
        const auto ends_at = [&](Cell target) { return target == entry_ || is_boundary_(target); };
        Block block = build_block(guest_, pc, ends_at, region_.relied);
        region_.decoded += block.instructions;
        if (block.instructions == 0 || (!has_run && !block.is_pure())) {
            region_.relied.resize(relied);
            return;
        }
        if (block.exit.test != Exit::Test::none) {
            block.for_each_edge([&](const Edge& edge) {
                (has_run && heat_[edge.pc] >= HeatMap::seen ? seen_ : unseen_).push_back(edge.pc);
            });
        } else if (!block.exit.computed &&
                   (!block.calls || (has_run && is_inlinable_(block.exit.taken.pc)))) {
            (has_run ? seen_ : unseen_).push_front(block.exit.taken.pc);
        }
        ids_[pc] = static_cast<BlockId>(region_.blocks.size());
        region_.blocks.push_back(std::move(block));
    }

    const Guest& guest_;
    const HeatMap& heat_;
    const std::function<bool(Cell)>& is_boundary_;
    const std::function<bool(Cell)>& is_inlinable_;
    Cell entry_ = 0;
    Region region_;
    std::unordered_map<Cell, BlockId> ids_;
    std::deque<Cell> seen_;
    std::deque<Cell> unseen_;
};

} // namespace

Region build_region(const Guest& guest, Cell pc, const HeatMap& heat,
                    const std::function<bool(Cell)>& is_boundary,
                    const std::function<bool(Cell)>& is_inlinable) {
    return RegionBuilder(guest, heat, is_boundary, is_inlinable).build(pc);
}

} // namespace minuend::subleq::jit
