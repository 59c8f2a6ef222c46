#include "machines/subleq/jit/passes/passes.hpp"

#include <algorithm>

namespace minuend::subleq::jit {

namespace {

/// A block's cost has ten bits for its instructions.
constexpr unsigned max_merged_instructions = 1000;
constexpr ValueId max_merged_values = 80;

/// Whether moving the second block's reads ahead of the first's writes changes nothing.
bool is_independent(const TargetInfo& info, const Block& first, const Block& second) {
    const auto is_private = [&](const Write& write) { return info.is_private(write.word); };
    bool uses_pointers = !second.stores.empty();
    bool uses_shared_words = !std::ranges::all_of(second.writes, is_private);
    for (ValueId id = 0; id < second.values.size(); ++id) {
        const Value& value = second.values[id];
        uses_pointers = uses_pointers || value.kind == Value::Kind::load;
        uses_shared_words =
            uses_shared_words || (value.kind == Value::Kind::input && !info.is_private(value.number));
    }
    return first.stores.empty() ? !uses_pointers || std::ranges::all_of(first.writes, is_private)
                                : !uses_pointers && !uses_shared_words;
}

bool can_merge(const TargetInfo& info, const Block& first, const Block& second) {
    // Whatever a guard needs is computed before any register is free.
    const bool would_spill = first.is_summary && !second.guards.empty() && first.writes.size() > 4;
    return !second.is_entry() && !second.arming && !would_spill &&
           first.instructions + second.instructions <= max_merged_instructions &&
           first.values.size() + second.values.size() <= max_merged_values &&
           is_independent(info, first, second);
}

void append(Block& first, Block second) {
    Values& values = first.values;
    const std::vector<Linear> mapping = values.import(second.values, [&](Word32 word) {
        const Write* write = first.write_to(word);
        return write != nullptr ? write->value : values.input(word);
    });
    second.for_each_form([&](Linear& form) { form = values.rewrite(form, mapping); });
    for (const Guard& guard : second.guards) {
        if (std::ranges::count(first.guards, guard) == 0) {
            first.guards.push_back(guard);
        }
    }
    for (const Write& write : second.writes) {
        std::erase_if(first.writes, [&](const Write& earlier) { return earlier.word == write.word; });
        if (!values.is_input(write.value, write.word)) {
            first.writes.push_back(write);
        }
    }
    first.stores.insert(first.stores.end(), second.stores.begin(), second.stores.end());
    first.outputs.insert(first.outputs.end(), second.outputs.begin(), second.outputs.end());
    for (const PositiveCount& count : second.positive_counts) {
        first.count_positive(count.value, count.weight);
    }
    first.known_positives = values.add(first.known_positives, second.known_positives);
    first.cost = values.add(first.cost, second.cost);
    first.instructions += second.instructions;
    first.exit = second.exit;
    first.returns_to = second.returns_to;
    first.is_summary = first.is_summary || second.is_summary;
}

} // namespace

bool merge_blocks(Region& region, const TargetInfo& info) {
    std::vector<unsigned> predecessors(region.blocks.size());
    for (const Block& block : region.blocks) {
        block.for_each_edge([&](const Edge& edge) {
            if (edge.block != outside) {
                ++predecessors[edge.block];
            }
        });
    }
    std::vector<bool> is_merged(region.blocks.size());
    for (BlockId id = 0; id < region.blocks.size(); ++id) {
        Block& block = region.blocks[id];
        while (!is_merged[id] && block.exit.test == Exit::Test::none && !block.exit.computed) {
            const BlockId next = block.exit.taken.block;
            if (next == outside || predecessors[next] != 1 || !can_merge(info, block, region.blocks[next])) {
                break;
            }
            is_merged[next] = true;
            append(block, region.blocks[next]);
            fold_exit(block, info);
        }
    }
    return std::ranges::count(is_merged, true) != 0;
}

} // namespace minuend::subleq::jit
