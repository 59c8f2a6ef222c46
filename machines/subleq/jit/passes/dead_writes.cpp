#include "machines/subleq/jit/passes/passes.hpp"

#include <algorithm>

namespace minuend::subleq::jit {

namespace {

using Words = std::vector<Cell>;

bool holds_word(const Words& words, Cell word) {
    return std::find(words.begin(), words.end(), word) != words.end();
}

/// The words whose values at the start of a pure block matter to what it does.
Words words_read(const Block& block) {
    std::vector<bool> used(block.values.size());
    const auto use = [&](const Linear& form) {
        for (const Term& term : form.terms()) {
            used[term.value] = true;
        }
    };
    block.for_each_form(use);
    Words words;
    for (ValueId id = block.values.size(); id-- > 0;) {
        const Value& value = block.values[id];
        if (used[id] && value.kind == Value::Kind::input) {
            words.push_back(value.number);
        } else if (used[id]) {
            use(value.a);
            use(value.b);
            use(value.c);
        }
    }
    return words;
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
                std::erase_if(dead, [&](Cell word) { return !holds_word(dead_before[edge.block], word); });
            }
            first = false;
        });
        std::erase_if(block.writes, [&](const Write& write) { return holds_word(dead, write.word); });
        if (block.budget != 0 || !block.is_pure()) {
            continue;
        }
        for (const Write& write : block.writes) {
            dead.push_back(write.word);
        }
        const Words read = words_read(block);
        std::erase_if(dead, [&](Cell word) { return holds_word(read, word); });
        dead_before[id] = std::move(dead);
    }
}

} // namespace minuend::subleq::jit
