#include "machines/subleq/jit/frontend/region_builder.hpp"

#include "machines/subleq/jit/frontend/block_builder.hpp"
#include "machines/subleq/jit/passes/tables/probe.hpp"
#include "machines/subleq/jit/passes/tables/table.hpp"

#include <deque>
#include <unordered_map>
#include <unordered_set>

namespace minuend::subleq::jit {

namespace {

constexpr unsigned max_speculative_instructions = 600;

bool ends_like_tree(const TargetInfo& info, const Block& block) {
    const Exit& exit = block.exit;
    return info.options.tables && exit.test == Exit::Test::not_positive && !exit.computed &&
           exit.tested_word && may_start_tree(info, exit.branch_pc);
}

class RegionBuilder {
public:
    RegionBuilder(const TargetInfo& info, const HotnessTable& hotness,
                  const std::function<bool(Word32)>& is_boundary,
                  const std::function<bool(Word32)>& is_inlinable)
        : info_(info), hotness_(hotness), is_boundary_(is_boundary), is_inlinable_(is_inlinable) {}

    Region build(Word32 entry);

private:
    void visit(Word32 pc, bool has_run);
    bool has_tree_at_end(const Block& block);
    bool leads_into_tree(const Block& block) const;
    void add_tree(Word32 pc, TreeTable tree);
    void queue_successors(Block& block, bool has_run);
    BlockId add(Block block);
    Block block_from(Word32 pc, std::optional<Word32> before = std::nullopt);

    const TargetInfo& info_;
    const HotnessTable& hotness_;
    const std::function<bool(Word32)>& is_boundary_;
    const std::function<bool(Word32)>& is_inlinable_;
    // A region must fit a small cache, or it would be compiled and flushed for ever.
    const std::uint64_t max_instructions_ = std::min<std::uint64_t>(4000, info_.options.cache_bytes / 256);
    const std::uint64_t max_table_entries_ =
        std::min<std::uint64_t>(1 << 18, info_.options.cache_bytes / 8 / sizeof(Word32));
    bool is_table_full_ = false;
    Word32 entry_ = 0;
    Region region_;
    std::unordered_map<Word32, BlockId> ids_;
    std::unordered_map<Word32, std::optional<TreeTable>> trees_; ///< by the PC of each branch tried
    std::unordered_set<Word32> inside_trees_; ///< blocks that follow what may be a level of a tree
    std::vector<Word32> returns_;
    std::deque<Word32> executed_;
    std::deque<Word32> speculative_;
};

Region RegionBuilder::build(Word32 entry) {
    const auto visit_next = [&](std::deque<Word32>& queue) {
        const Word32 pc = queue.front();
        queue.pop_front();
        visit(pc, &queue == &executed_);
    };
    entry_ = entry;
    region_.blocks.reserve(32);
    region_.dependencies.reserve(1024);
    executed_.push_back(entry);
    while (!executed_.empty() && region_.decoded < max_instructions_) {
        visit_next(executed_);
    }
    const auto limit =
        std::min<std::uint64_t>(region_.decoded + max_speculative_instructions, max_instructions_);
    while (info_.options.speculate && !speculative_.empty() && region_.decoded < limit) {
        visit_next(speculative_);
    }
    for (Block& block : region_.blocks) {
        block.for_each_edge([&](Edge& edge) {
            const auto found = ids_.find(edge.pc);
            edge.block = edge.block != outside || found == ids_.end() ? edge.block : found->second;
        });
    }
    for (const Word32 pc : returns_) {
        if (const auto found = ids_.find(pc); found != ids_.end() && found->second != outside) {
            region_.blocks[found->second].longest_path =
                1; // Makes it an entry; order_blocks() sets the length.
        }
    }
    return std::move(region_);
}

BlockId RegionBuilder::add(Block block) {
    region_.blocks.push_back(std::move(block));
    return static_cast<BlockId>(region_.blocks.size() - 1);
}

Block RegionBuilder::block_from(Word32 pc, std::optional<Word32> before) {
    const auto ends_at = [&](Word32 target) { return target == entry_ || is_boundary_(target); };
    Block block = build_block(info_, pc, {.before = before, .at_jump_to = ends_at}, region_.dependencies);
    region_.decoded += block.instructions;
    return block;
}

void RegionBuilder::visit(Word32 pc, bool has_run) {
    if (!ids_.emplace(pc, outside).second || (pc != entry_ && is_boundary_(pc))) {
        return;
    }
    const std::size_t dependencies = region_.dependencies.size();
    Block block = block_from(pc);
    if (block.instructions == 0 || (!has_run && (!block.is_pure() || leads_into_tree(block)))) {
        region_.dependencies.resize(dependencies);
        return;
    }
    if (has_run && has_tree_at_end(block)) {
        const Word32 root = block.exit.branch_pc;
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
    if (!ends_like_tree(info_, block)) {
        return false;
    }
    const auto [found, is_new] = trees_.try_emplace(exit.branch_pc);
    if (is_new && !is_table_full_) {
        const std::size_t entries = region_.table.size();
        found->second = tabulate_tree(info_, exit.branch_pc, block, region_);
        if (region_.table.size() > max_table_entries_) {
            is_table_full_ = true;
            region_.table.resize(entries);
            found->second.reset();
        }
    }
    return found->second.has_value();
}

/// A tree that has not run yet is left for a region of its own, where it can get a table.
bool RegionBuilder::leads_into_tree(const Block& block) const {
    if (!ends_like_tree(info_, block) || inside_trees_.contains(block.pc)) {
        return false;
    }
    std::vector<Word32> dependencies;
    TreeWalker walker(info_, dependencies);
    return probe_tree(walker, block.exit.branch_pc).has_value();
}

/// Adds the range checks, then the table block, then the tree's own first branch for when a check fails.
void RegionBuilder::add_tree(Word32 pc, TreeTable tree) {
    const auto root = static_cast<BlockId>(region_.blocks.size() + tree.checks.size() + 1);
    for (Block& check : tree.checks) {
        check.exit.taken = {pc, static_cast<BlockId>(region_.blocks.size() + 1)};
        check.exit.untaken = {pc, root};
        add(std::move(check));
    }
    tree.table_block.for_each_edge([&](const Edge& edge) { executed_.push_front(edge.pc); });
    add(std::move(tree.table_block));
    Block branch = block_from(pc);
    if (tree.only_when_taken) {
        const Word32 other = (*tree.only_when_taken ? branch.exit.untaken : branch.exit.taken).pc;
        if (hotness_[other] >= HotnessTable::seen) {
            executed_.push_back(other);
        }
    }
    // An entry inside another region suggests that a range check failed there, and will fail here too.
    if ((info_.flags[entry_] & WordFlags::depended_on) != 0) {
        branch.for_each_edge([&](const Edge& edge) {
            inside_trees_.insert(edge.pc);
            speculative_.push_back(edge.pc);
        });
    }
    add(std::move(branch));
}

void RegionBuilder::queue_successors(Block& block, bool has_run) {
    if (has_run && block.returns_to && hotness_[*block.returns_to] >= HotnessTable::seen) {
        returns_.push_back(*block.returns_to);
        executed_.push_back(*block.returns_to);
    }
    if (block.exit.test != Exit::Test::none) {
        const bool is_level = ends_like_tree(info_, block);
        block.for_each_edge([&](const Edge& edge) {
            if (is_level) {
                inside_trees_.insert(edge.pc);
            }
            (has_run && hotness_[edge.pc] >= HotnessTable::seen ? executed_ : speculative_)
                .push_back(edge.pc);
        });
    } else if (!block.exit.computed &&
               (!block.returns_to || (has_run && is_inlinable_(block.exit.taken.pc)))) {
        (has_run ? executed_ : speculative_).push_front(block.exit.taken.pc);
    }
}

} // namespace

Region build_region(const TargetInfo& info, Word32 pc, const HotnessTable& hotness,
                    const std::function<bool(Word32)>& is_boundary,
                    const std::function<bool(Word32)>& is_inlinable) {
    return RegionBuilder(info, hotness, is_boundary, is_inlinable).build(pc);
}

} // namespace minuend::subleq::jit
