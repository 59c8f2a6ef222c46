#include "machines/subleq/jit/passes/passes.hpp"

#include <algorithm>

namespace minuend::subleq::jit {

namespace {

/// Beyond this, computing both sides costs more than the mispredictions that it saves.
constexpr unsigned max_selects = 6;
constexpr std::size_t least_multiples = 4;

/// One side of a branch, rewritten over the values of the block that replaces both.
struct Arm {
    Arm(const Block& from, Values& into)
        : block(from), values(into),
          mapping(into.import(from.values, [&](Word32 word) { return into.input(word); })) {}

    Linear rewrite(const Linear& form) const { return values.rewrite(form, mapping); }
    Linear value_of(Word32 word) const {
        const Write* write = block.write_to(word);
        return write != nullptr ? rewrite(write->value) : values.input(word);
    }
    std::vector<PositiveCount> positive_counts() const {
        std::vector<PositiveCount> all = block.positive_counts;
        for (PositiveCount& positive : all) {
            positive.value = rewrite(positive.value);
        }
        return all;
    }

    const Block& block;
    Values& values;
    std::vector<Linear> mapping;
};

bool can_be_arm(const Block& block) {
    return block.is_pure() && !block.is_entry() && !block.arming && block.exit.test != Exit::Test::below &&
           !block.is_summary;
}

/// Blocks extend through jumps, so two sides that rejoin have the same exit.
bool sides_meet(const Exit& a, const Exit& b) {
    return a.test == b.test && a.taken == b.taken &&
           (a.test == Exit::Test::none || (a.untaken == b.untaken && a.tested_word == b.tested_word));
}

bool is_selectable(const Region& region, const Exit& exit) {
    if (exit.test != Exit::Test::not_positive || exit.computed || !exit.tested_word ||
        exit.taken.block == outside || exit.untaken.block == outside) {
        return false;
    }
    const Block& taken = region.blocks[exit.taken.block];
    const Block& untaken = region.blocks[exit.untaken.block];
    return can_be_arm(taken) && can_be_arm(untaken) && sides_meet(taken.exit, untaken.exit);
}

/// Results that only one side has are paired, so that each pair costs one select and one count.
void merge_positive_counts(Block& merged, const Linear& tested, const Arm& taken, const Arm& untaken) {
    std::vector<PositiveCount> others = untaken.positive_counts();
    const auto pair_off = [&](PositiveCount& positive, const auto& suits) {
        for (PositiveCount& other : others) {
            if (const Word32 weight = std::min(positive.weight, other.weight); weight != 0 && suits(other)) {
                merged.count_positive(merged.values.select(tested, positive.value, other.value), weight);
                positive.weight -= weight;
                other.weight -= weight;
            }
        }
    };
    std::vector<PositiveCount> own = taken.positive_counts();
    // No multiple of 0 is positive, so one select serves all the multiples of a value.
    for (const bool is_taken : {true, false}) {
        for (const Multiples& set : take_multiples(is_taken ? own : others, least_multiples)) {
            const Linear base =
                merged.values.select(tested, is_taken ? set.base : Linear{}, is_taken ? Linear{} : set.base);
            for (const Word32 factor : set.factors) {
                merged.count_positive(base.times(factor), 1);
            }
        }
    }
    for (PositiveCount& positive : own) {
        pair_off(positive, [&](const PositiveCount& other) { return other.value == positive.value; });
    }
    for (auto positive = own.rbegin(); positive != own.rend(); ++positive) {
        std::reverse(others.begin(), others.end());
        pair_off(*positive, [](const PositiveCount&) { return true; });
        std::reverse(others.begin(), others.end());
        if (positive->weight != 0) {
            merged.count_positive(merged.values.select(tested, positive->value, constant(0)),
                                  positive->weight);
        }
    }
    for (const PositiveCount& other : others) {
        if (other.weight != 0) {
            merged.count_positive(merged.values.select(tested, constant(0), other.value), other.weight);
        }
    }
    const Word32 if_taken = taken.block.known_positives.constant;
    const Word32 if_untaken = untaken.block.known_positives.constant;
    merged.known_positives.constant += if_taken;
    if (if_untaken != if_taken) {
        merged.count_positive(tested, if_untaken - if_taken);
    }
}

std::optional<Block> merge_sides(Word32 tested_word, const Block& taken_side, const Block& untaken_side) {
    Block merged{untaken_side.pc, Values(taken_side.values.word_bits())};
    Values& values = merged.values;
    const Linear tested = values.input(tested_word);
    const Arm taken(taken_side, values);
    const Arm untaken(untaken_side, values);
    unsigned selects = 0;
    for (const Block* side : {&taken_side, &untaken_side}) {
        for (const Write& write : side->writes) {
            if (merged.write_to(write.word) == nullptr) {
                const Linear if_taken = taken.value_of(write.word);
                const Linear if_untaken = untaken.value_of(write.word);
                selects += if_taken != if_untaken ? 1 : 0;
                merged.writes.push_back({write.word, values.select(tested, if_taken, if_untaken)});
            }
        }
    }
    if (selects > max_selects) {
        return std::nullopt;
    }
    merged.cost = values.select(tested, taken.rewrite(taken_side.cost), untaken.rewrite(untaken_side.cost));
    merged.instructions = std::max(taken_side.instructions, untaken_side.instructions);
    merged.exit = taken_side.exit;
    merged.exit.tested = values.select(tested, taken.rewrite(taken_side.exit.tested),
                                       untaken.rewrite(untaken_side.exit.tested));
    merge_positive_counts(merged, tested, taken, untaken);
    return merged;
}

} // namespace

std::vector<Word32> selectable_branches(const Region& region) {
    std::vector<Word32> branches;
    for (const Block& block : region.blocks) {
        if (is_selectable(region, block.exit)) {
            branches.push_back(block.exit.branch_pc);
        }
    }
    return branches;
}

bool select_over_branches(Region& region, const std::function<bool(Word32)>& is_unpredictable) {
    // Both sides are taken from the region as it was, so that a chain of branches gives a chain of blocks.
    const auto count = static_cast<BlockId>(region.blocks.size());
    std::vector<Block> added;
    std::vector<Exit> replaced;
    const auto convert = [&](const Exit& exit) -> std::optional<BlockId> {
        if (!is_selectable(region, exit) || !is_unpredictable(exit.branch_pc)) {
            return std::nullopt;
        }
        for (BlockId i = 0; i < replaced.size(); ++i) {
            if (sides_meet(replaced[i], exit)) {
                return count + i;
            }
        }
        std::optional<Block> merged = merge_sides(*exit.tested_word, region.blocks[exit.taken.block],
                                                  region.blocks[exit.untaken.block]);
        if (!merged) {
            return std::nullopt;
        }
        replaced.push_back(exit);
        added.push_back(std::move(*merged));
        return count + static_cast<BlockId>(added.size()) - 1;
    };

    std::vector<std::optional<BlockId>> successors;
    for (BlockId id = 0; id < count + added.size(); ++id) {
        const Exit exit = id < count ? region.blocks[id].exit : added[id - count].exit;
        successors.push_back(convert(exit));
    }
    std::move(added.begin(), added.end(), std::back_inserter(region.blocks));
    for (BlockId id = 0; id < successors.size(); ++id) {
        if (const std::optional<BlockId> next = successors[id]) {
            region.blocks[id].exit = {.taken = {region.blocks[*next].pc, *next}};
        }
    }
    return !added.empty();
}

} // namespace minuend::subleq::jit
