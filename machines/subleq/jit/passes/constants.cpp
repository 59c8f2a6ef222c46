#include "machines/subleq/jit/passes/passes.hpp"

#include <algorithm>

namespace minuend::subleq::jit {

namespace {

struct Constant {
    Cell word = 0;
    Cell value = 0;
};

using Constants = std::vector<Constant>;

std::optional<Cell> constant_in(const Constants& known, Cell word) {
    const auto found =
        std::find_if(known.begin(), known.end(), [&](const Constant& c) { return c.word == word; });
    return found == known.end() ? std::nullopt : std::optional(found->value);
}

/// Rewrites a block for the constants that it is sure to find.
void substitute(Block& block, const Constants& known) {
    Values values(block.values.word_bits());
    const std::vector<Linear> mapping = values.import(block.values, [&](Cell word) {
        const std::optional<Cell> value = constant_in(known, word);
        return value ? constant(*value) : values.input(word);
    });
    const auto rewrite = [&](Linear& form) { form = values.rewrite(form, mapping); };
    for (Guard& guard : block.guards) {
        rewrite(guard.value);
    }
    for (Write& write : block.writes) {
        rewrite(write.value);
    }
    for (Store& store : block.stores) {
        rewrite(store.address);
        rewrite(store.value);
    }
    for (std::optional<Linear>* form : {&block.arming, &block.exit.computed}) {
        if (*form) {
            rewrite(**form);
        }
    }
    rewrite(block.cost);
    rewrite(block.sure_positives);
    rewrite(block.exit.tested);
    for (Tally& tally : std::exchange(block.tallies, {})) {
        rewrite(tally.value);
        block.add_tally(tally.value, tally.weight);
    }
    block.values = std::move(values);
}

/// A return address or a branch's word may have turned out to be constant.
void settle_exit(Block& block, const Guest& guest) {
    Exit& exit = block.exit;
    if (exit.computed && exit.computed->is_constant()) {
        const Cell address = block.values.word_of(exit.computed->constant);
        if (guest.is_aligned(address) && guest.index(address - guest.code.base) < guest.code.words) {
            std::erase(block.guards, Guard{Guard::Kind::jumpable, *exit.computed});
            exit.computed.reset();
            exit.taken = {address};
        }
    }
    if (exit.test != Exit::Test::none && exit.tested.is_constant()) {
        const Cell tested = exit.tested.constant;
        if (exit.test == Exit::Test::below ? tested >= exit.bound : block.values.is_positive(tested)) {
            exit.computed.reset();
            exit.taken = exit.untaken;
        }
        exit.test = Exit::Test::none;
    }
}

bool reads_any(const Block& block, const Constants& known) {
    for (ValueId id = 0; id < block.values.size(); ++id) {
        if (block.values[id].kind == Value::Kind::input && constant_in(known, block.values[id].number)) {
            return true;
        }
    }
    return false;
}

Constants constants_after(const Block& block, Constants known, const Guest& guest) {
    std::erase_if(known, [&](const Constant& entry) {
        return block.write_to(entry.word) != nullptr ||
               (!block.stores.empty() && !guest.is_private(entry.word));
    });
    for (const Write& write : block.writes) {
        if (write.value.is_constant() && (block.stores.empty() || guest.is_private(write.word))) {
            known.push_back({write.word, write.value.constant});
        }
    }
    return known;
}

} // namespace

bool propagate_constants(Region& region, const Guest& guest) {
    bool settled = false;
    std::vector<std::optional<Constants>> arriving(region.blocks.size());
    for (BlockId id = 0; id < region.blocks.size(); ++id) {
        Block& block = region.blocks[id];
        if (block.budget == 0 && !arriving[id]) {
            continue; // A settled branch has cut it off.
        }
        const Constants entering = block.budget == 0 ? std::move(*arriving[id]) : Constants{};
        if (reads_any(block, entering)) {
            substitute(block, entering);
            const Exit::Test test = block.exit.test;
            settle_exit(block, guest);
            settled = settled || block.exit.test != test;
        }
        std::erase_if(block.writes, [&](const Write& write) {
            return write.value.is_constant() && constant_in(entering, write.word) == write.value.constant;
        });
        const Constants leaving = constants_after(block, entering, guest);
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
    return settled;
}

} // namespace minuend::subleq::jit
