#include "machines/subleq/jit/passes/passes.hpp"

#include <algorithm>

namespace minuend::subleq::jit {

namespace {

/// Block ids in reverse post-order.
std::vector<BlockId> forward_order(Region& region, const HotnessTable& hotness) {
    struct Visit {
        BlockId block;
        bool expanded;
    };
    std::vector<BlockId> order;
    std::vector<bool> visited(region.blocks.size());
    // The search starts from each entry, and does not follow edges into entries.
    std::vector<Visit> stack;
    for (BlockId id = 0; id < region.blocks.size(); ++id) {
        if (id == 0 || region.blocks[id].is_entry()) {
            stack.push_back({id, false});
        }
    }
    while (!stack.empty()) {
        const Visit visit = stack.back();
        stack.pop_back();
        if (visit.expanded) {
            order.push_back(visit.block);
            continue;
        }
        if (visited[visit.block]) {
            continue;
        }
        visited[visit.block] = true;
        stack.push_back({visit.block, true});
        // The successor that is pushed first finishes last, and so comes next in the order.
        Block& block = region.blocks[visit.block];
        const std::size_t first = stack.size();
        block.for_each_edge([&](const Edge& edge) {
            if (edge.block != outside && edge.block != 0 && !region.blocks[edge.block].is_entry()) {
                stack.push_back({edge.block, false});
            }
        });
        if (stack.size() == first + 2 && block.exit.test == Exit::Test::not_positive &&
            hotness[block.exit.untaken.pc] >= hotness[block.exit.taken.pc]) {
            std::swap(stack[first], stack[first + 1]);
        }
    }
    std::reverse(order.begin(), order.end());
    return order;
}

void assign_budgets(Region& region) {
    const auto count = static_cast<BlockId>(region.blocks.size());
    std::vector<bool> is_entry(count);
    for (BlockId id = 0; id < count; ++id) {
        is_entry[id] = id == 0 || region.blocks[id].is_entry();
        region.blocks[id].for_each_edge([&](const Edge& edge) {
            if (edge.block <= id) {
                is_entry[edge.block] = true;
            }
        });
    }
    std::vector<unsigned> longest(count);
    for (BlockId id = count; id-- > 0;) {
        Block& block = region.blocks[id];
        block.for_each_edge([&](const Edge& edge) {
            if (edge.block != outside && !is_entry[edge.block]) {
                longest[id] = std::max(longest[id], longest[edge.block]);
            }
        });
        longest[id] += block.instructions;
        block.longest_path = is_entry[id] ? std::max(longest[id], 1U) : 0;
    }
}

} // namespace

void order_blocks(Region& region, const HotnessTable& hotness) {
    const std::vector<BlockId> order = forward_order(region, hotness);
    std::vector<BlockId> new_id(region.blocks.size());
    std::vector<Block> blocks;
    blocks.reserve(order.size());
    for (const BlockId id : order) {
        new_id[id] = static_cast<BlockId>(blocks.size());
        blocks.push_back(std::move(region.blocks[id]));
    }
    for (Block& block : blocks) {
        block.for_each_edge(
            [&](Edge& edge) { edge.block = edge.block == outside ? outside : new_id[edge.block]; });
    }
    region.blocks = std::move(blocks);
    assign_budgets(region);
}

} // namespace minuend::subleq::jit
