#include "machines/subleq/jit/passes/passes.hpp"

#include <algorithm>

namespace minuend::subleq::jit {

namespace {

using Words = std::vector<Word32>;

bool holds_word(const Words& words, Word32 word) {
    return std::find(words.begin(), words.end(), word) != words.end();
}

} // namespace

void drop_dead_writes(Region& region) {
    // Nothing is dead at a budget check or a guard, where the interpreter may take over.
    std::vector<Words> dead_before(region.blocks.size());
    for (auto id = static_cast<BlockId>(region.blocks.size()); id-- > 0;) {
        Block& block = region.blocks[id];
        Words dead;
        bool first = !block.exit.computed;
        block.for_each_edge([&](const Edge& edge) {
            if (edge.block == outside) {
                dead.clear();
            } else if (first) {
                dead = dead_before[edge.block];
            } else {
                std::erase_if(dead, [&](Word32 word) { return !holds_word(dead_before[edge.block], word); });
            }
            first = false;
        });
        std::erase_if(block.writes, [&](const Write& write) { return holds_word(dead, write.word); });
        if (block.is_entry() || !block.is_pure()) {
            continue;
        }
        for (const Write& write : block.writes) {
            dead.push_back(write.word);
        }
        const std::vector<bool> used = block.used_values();
        for (ValueId value = 0; value < used.size(); ++value) {
            if (used[value] && block.values[value].kind == Value::Kind::input) {
                std::erase(dead, block.values[value].number);
            }
        }
        dead_before[id] = std::move(dead);
    }
}

} // namespace minuend::subleq::jit
