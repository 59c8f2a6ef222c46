#include "machines/subleq/jit/passes/passes.hpp"

#include <algorithm>

namespace minuend::subleq::jit {

namespace {

struct Constant {
    Word32 word = 0;
    Word32 value = 0;
};

using Constants = std::vector<Constant>;

std::optional<Word32> constant_in(const Constants& known, Word32 word) {
    const auto found = std::ranges::find(known, word, &Constant::word);
    return found == known.end() ? std::nullopt : std::optional(found->value);
}

/// Replaces the inputs that are known to be constant.
void substitute(Block& block, const Constants& known) {
    Values values(block.values.word_bits());
    const std::vector<Linear> mapping = values.import(block.values, [&](Word32 word) {
        const std::optional<Word32> value = constant_in(known, word);
        return value ? constant(*value) : values.input(word);
    });
    block.for_each_form([&](Linear& form) { form = values.rewrite(form, mapping); });
    for (const PositiveCount& count : std::exchange(block.positive_counts, {})) {
        block.count_positive(count.value, count.weight); // Some are now constant, or equal.
    }
    block.values = std::move(values);
}

bool reads_any(const Block& block, const Constants& known) {
    for (ValueId id = 0; id < block.values.size(); ++id) {
        if (block.values[id].kind == Value::Kind::input && constant_in(known, block.values[id].number)) {
            return true;
        }
    }
    return false;
}

Constants constants_after(const Block& block, Constants known, const TargetInfo& info) {
    std::erase_if(known, [&](const Constant& entry) {
        return block.write_to(entry.word) != nullptr ||
               (!block.stores.empty() && !info.is_private(entry.word));
    });
    for (const Write& write : block.writes) {
        if (write.value.is_constant() && (block.stores.empty() || info.is_private(write.word))) {
            known.push_back({write.word, write.value.constant});
        }
    }
    return known;
}

} // namespace

void fold_exit(Block& block, const TargetInfo& info) {
    Exit& exit = block.exit;
    if (exit.computed && exit.computed->is_constant()) {
        const Word32 address = block.values.word_of(exit.computed->constant);
        if (info.is_aligned(address) && info.index(address - info.code.base) < info.code.words) {
            std::erase(block.guards, Guard{Guard::Kind::jumpable, *exit.computed});
            exit.computed.reset();
            exit.taken = {address};
        }
    }
    if (exit.test != Exit::Test::none && exit.tested.is_constant()) {
        const Word32 tested = exit.tested.constant;
        if (exit.test == Exit::Test::below ? tested >= exit.bound : block.values.is_positive(tested)) {
            exit.computed.reset();
            exit.taken = exit.untaken;
        }
        exit.test = Exit::Test::none;
    }
}

bool propagate_constants(Region& region, const TargetInfo& info) {
    bool has_folded = false;
    std::vector<std::optional<Constants>> arriving(region.blocks.size());
    for (BlockId id = 0; id < region.blocks.size(); ++id) {
        Block& block = region.blocks[id];
        if (!block.is_entry() && !arriving[id]) {
            continue; // Folding a branch has made it unreachable.
        }
        const Constants entering = !block.is_entry() ? std::move(*arriving[id]) : Constants{};
        if (reads_any(block, entering)) {
            substitute(block, entering);
            const Exit::Test test = block.exit.test;
            fold_exit(block, info);
            has_folded = has_folded || block.exit.test != test;
        }
        std::erase_if(block.writes, [&](const Write& write) {
            return write.value.is_constant() && constant_in(entering, write.word) == write.value.constant;
        });
        const Constants leaving = constants_after(block, entering, info);
        block.for_each_edge([&](const Edge& edge) {
            if (edge.block == outside || edge.block <= id) {
                return;
            }
            std::optional<Constants>& known = arriving[edge.block];
            if (!known) {
                known = leaving;
            }
            std::erase_if(*known, [&](const Constant& entry) {
                return constant_in(leaving, entry.word) != entry.value;
            });
        });
    }
    return has_folded;
}

} // namespace minuend::subleq::jit
