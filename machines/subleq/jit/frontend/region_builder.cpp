#include "machines/subleq/jit/frontend/region_builder.hpp"

#include "machines/subleq/jit/frontend/block_builder.hpp"
#include "machines/subleq/jit/passes/tables/probe.hpp"
#include "machines/subleq/jit/passes/tables/table.hpp"

#include <deque>
#include <unordered_map>
#include <unordered_set>

namespace minuend::subleq::jit {

namespace {

constexpr unsigned max_unseen_instructions = 600;

bool ends_like_tree(const Guest& guest, const Block& block) {
    const Exit& exit = block.exit;
    return guest.options.tables && exit.test == Exit::Test::not_positive && !exit.computed &&
           exit.tested_word && may_start_tree(guest, exit.branch_pc);
}

class RegionBuilder {
public:
    RegionBuilder(const Guest& guest, const HeatMap& heat, const std::function<bool(Cell)>& is_boundary,
                  const std::function<bool(Cell)>& is_inlinable)
        : guest_(guest), heat_(heat), is_boundary_(is_boundary), is_inlinable_(is_inlinable) {}

    Region build(Cell entry);

private:
    void visit(Cell pc, bool has_run);
    bool has_tree_at_end(const Block& block);
    bool leads_into_tree(const Block& block) const;
    void add_tree(Cell pc, TreeTable tree);
    void queue_successors(Block& block, bool has_run);
    BlockId add(Block block);
    Block block_from(Cell pc, std::optional<Cell> before = std::nullopt);

    const Guest& guest_;
    const HeatMap& heat_;
    const std::function<bool(Cell)>& is_boundary_;
    const std::function<bool(Cell)>& is_inlinable_;
    // A region that cannot fit a small cache would be made, and thrown away, for ever.
    const std::uint64_t max_instructions_ = std::min<std::uint64_t>(4000, guest_.options.cache_bytes / 256);
    const std::uint64_t max_table_entries_ =
        std::min<std::uint64_t>(1 << 18, guest_.options.cache_bytes / 8 / sizeof(Cell));
    bool is_table_full_ = false;
    Cell entry_ = 0;
    Region region_;
    std::unordered_map<Cell, BlockId> ids_;
    std::unordered_map<Cell, std::optional<TreeTable>> trees_; ///< by the branches that have been tried
    std::unordered_set<Cell> inside_trees_; ///< blocks that follow what may be a level of a tree
    std::vector<Cell> returns_;
    std::deque<Cell> seen_;
    std::deque<Cell> unseen_;
};

Region RegionBuilder::build(Cell entry) {
    const auto visit_next = [&](std::deque<Cell>& queue) {
        const Cell pc = queue.front();
        queue.pop_front();
        visit(pc, &queue == &seen_);
    };
    entry_ = entry;
    region_.blocks.reserve(32);
    region_.relied.reserve(1024);
    seen_.push_back(entry);
    while (!seen_.empty() && region_.decoded < max_instructions_) {
        visit_next(seen_);
    }
    const auto limit = std::min<std::uint64_t>(region_.decoded + max_unseen_instructions, max_instructions_);
    while (guest_.options.speculate && !unseen_.empty() && region_.decoded < limit) {
        visit_next(unseen_);
    }
    for (Block& block : region_.blocks) {
        block.for_each_edge([&](Edge& edge) {
            const auto found = ids_.find(edge.pc);
            edge.block = edge.block != outside || found == ids_.end() ? edge.block : found->second;
        });
    }
    for (const Cell pc : returns_) {
        if (const auto found = ids_.find(pc); found != ids_.end() && found->second != outside) {
            region_.blocks[found->second].budget = 1; // A way in; ordering the blocks sets the amount.
        }
    }
    return std::move(region_);
}

BlockId RegionBuilder::add(Block block) {
    region_.blocks.push_back(std::move(block));
    return static_cast<BlockId>(region_.blocks.size() - 1);
}

Block RegionBuilder::block_from(Cell pc, std::optional<Cell> before) {
    const auto ends_at = [&](Cell target) { return target == entry_ || is_boundary_(target); };
    Block block = build_block(guest_, pc, {.before = before, .at_jump_to = ends_at}, region_.relied);
    region_.decoded += block.instructions;
    return block;
}

void RegionBuilder::visit(Cell pc, bool has_run) {
    if (!ids_.emplace(pc, outside).second || (pc != entry_ && is_boundary_(pc))) {
        return;
    }
    const std::size_t relied = region_.relied.size();
    Block block = block_from(pc);
    if (block.instructions == 0 || (!has_run && (!block.is_pure() || leads_into_tree(block)))) {
        region_.relied.resize(relied);
        return;
    }
    if (has_run && has_tree_at_end(block)) {
        const Cell root = block.exit.branch_pc;
        if (root == pc) {
            ids_[pc] = static_cast<BlockId>(region_.blocks.size());
            return add_tree(pc, std::move(*trees_[pc]));
        }
        block = block_from(pc, root);
    }
    queue_successors(block, has_run);
    ids_[pc] = add(std::move(block));
}

bool RegionBuilder::has_tree_at_end(const Block& block) {
    const Exit& exit = block.exit;
    if (!ends_like_tree(guest_, block)) {
        return false;
    }
    const auto [found, is_new] = trees_.try_emplace(exit.branch_pc);
    if (is_new && !is_table_full_) {
        const std::size_t entries = region_.table.size();
        found->second = tabulate_tree(guest_, exit.branch_pc, block, region_);
        if (region_.table.size() > max_table_entries_) {
            is_table_full_ = true;
            region_.table.resize(entries);
            found->second.reset();
        }
    }
    return found->second.has_value();
}

/// A tree that has yet to run is left for a region of its own. Taking in its top would cost it its table.
bool RegionBuilder::leads_into_tree(const Block& block) const {
    if (!ends_like_tree(guest_, block) || inside_trees_.contains(block.pc)) {
        return false;
    }
    std::vector<Cell> relied;
    TreeWalker walker(guest_, relied);
    return probe_tree(walker, block.exit.branch_pc).has_value();
}

/// The checks come first, then the look-up, and last the tree's own first branch for when a check fails.
void RegionBuilder::add_tree(Cell pc, TreeTable tree) {
    const auto root = static_cast<BlockId>(region_.blocks.size() + tree.checks.size() + 1);
    for (Block& check : tree.checks) {
        check.exit.taken = {pc, static_cast<BlockId>(region_.blocks.size() + 1)};
        check.exit.untaken = {pc, root};
        add(std::move(check));
    }
    tree.look_up.for_each_edge([&](const Edge& edge) { seen_.push_front(edge.pc); });
    add(std::move(tree.look_up));
    Block branch = block_from(pc);
    if (tree.only_when_taken) {
        const Cell other = (*tree.only_when_taken ? branch.exit.untaken : branch.exit.taken).pc;
        if (heat_[other] >= HeatMap::seen) {
            seen_.push_back(other);
        }
    }
    // This region may be here because another's check fails, and then its own is likely to fail too.
    if ((guest_.marks_of(entry_) & mark::relied) != 0) {
        branch.for_each_edge([&](const Edge& edge) {
            inside_trees_.insert(edge.pc);
            unseen_.push_back(edge.pc);
        });
    }
    add(std::move(branch));
}

void RegionBuilder::queue_successors(Block& block, bool has_run) {
    if (has_run && block.returns_to && heat_[*block.returns_to] >= HeatMap::seen) {
        returns_.push_back(*block.returns_to);
        seen_.push_back(*block.returns_to);
    }
    if (block.exit.test != Exit::Test::none) {
        const bool is_level = ends_like_tree(guest_, block);
        block.for_each_edge([&](const Edge& edge) {
            if (is_level) {
                inside_trees_.insert(edge.pc);
            }
            (has_run && heat_[edge.pc] >= HeatMap::seen ? seen_ : unseen_).push_back(edge.pc);
        });
    } else if (!block.exit.computed &&
               (!block.returns_to || (has_run && is_inlinable_(block.exit.taken.pc)))) {
        (has_run ? seen_ : unseen_).push_front(block.exit.taken.pc);
    }
}

} // namespace

Region build_region(const Guest& guest, Cell pc, const HeatMap& heat,
                    const std::function<bool(Cell)>& is_boundary,
                    const std::function<bool(Cell)>& is_inlinable) {
    return RegionBuilder(guest, heat, is_boundary, is_inlinable).build(pc);
}

} // namespace minuend::subleq::jit
