#include "machines/subleq/jit/passes/passes.hpp"

#include <algorithm>

namespace minuend::subleq::jit {

namespace {

/// Beyond this, computing both sides costs more than the mispredictions that it saves.
constexpr unsigned max_selects = 6;

/// One side of a branch, in the terms of the block that replaces both.
struct Arm {
    Arm(const Block& from, Values& into)
        : block(from), values(into),
          mapping(into.import(from.values, [&](Cell word) { return into.input(word); })) {}

    Linear rewrite(const Linear& form) const { return values.rewrite(form, mapping); }
    Linear value_of(Cell word) const {
        const Write* write = block.write_to(word);
        return write != nullptr ? rewrite(write->value) : values.input(word);
    }
    std::vector<Tally> tallies() const {
        std::vector<Tally> all = block.tallies;
        for (Tally& tally : all) {
            tally.value = rewrite(tally.value);
        }
        return all;
    }

    const Block& block;
    Values& values;
    std::vector<Linear> mapping;
};

bool same_edge(const Edge& a, const Edge& b) {
    return a.pc == b.pc && a.block == b.block;
}

bool can_be_arm(const Block& block) {
    return block.is_pure() && block.budget == 0 && !block.arming && block.exit.test != Exit::Test::below &&
           !block.looks_up;
}

/// Blocks run on through jumps, so two sides that meet end in the same way.
bool sides_meet(const Exit& a, const Exit& b) {
    return a.test == b.test && same_edge(a.taken, b.taken) &&
           (a.test == Exit::Test::none ||
            (same_edge(a.untaken, b.untaken) && a.tested_word == b.tested_word));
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

/// Results that only one side has are paired off, so that each pair costs one select and one tally.
void merge_tallies(Block& merged, const Linear& tested, const Arm& taken, const Arm& untaken) {
    std::vector<Tally> others = untaken.tallies();
    const auto pair_off = [&](Tally& tally, const auto& suits) {
        for (Tally& other : others) {
            if (const Cell weight = std::min(tally.weight, other.weight); weight != 0 && suits(other)) {
                merged.add_tally(merged.values.select(tested, tally.value, other.value), weight);
                tally.weight -= weight;
                other.weight -= weight;
            }
        }
    };
    std::vector<Tally> own = taken.tallies();
    for (Tally& tally : own) {
        pair_off(tally, [&](const Tally& other) { return other.value == tally.value; });
    }
    for (auto tally = own.rbegin(); tally != own.rend(); ++tally) {
        std::reverse(others.begin(), others.end());
        pair_off(*tally, [](const Tally&) { return true; });
        std::reverse(others.begin(), others.end());
        if (tally->weight != 0) {
            merged.add_tally(merged.values.select(tested, tally->value, constant(0)), tally->weight);
        }
    }
    for (const Tally& other : others) {
        if (other.weight != 0) {
            merged.add_tally(merged.values.select(tested, constant(0), other.value), other.weight);
        }
    }
    const Cell if_taken = taken.block.sure_positives.constant;
    const Cell if_untaken = untaken.block.sure_positives.constant;
    merged.sure_positives.constant += if_taken;
    if (if_untaken != if_taken) {
        merged.add_tally(tested, if_untaken - if_taken);
    }
}

std::optional<Block> merge_sides(Cell tested_word, const Block& taken_side, const Block& untaken_side) {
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
    merge_tallies(merged, tested, taken, untaken);
    return merged;
}

} // namespace

std::vector<Cell> selectable_branches(const Region& region) {
    std::vector<Cell> branches;
    for (const Block& block : region.blocks) {
        if (is_selectable(region, block.exit)) {
            branches.push_back(block.exit.branch_pc);
        }
    }
    return branches;
}

bool select_over_branches(Region& region, const std::function<bool(Cell)>& is_erratic) {
    // Both sides are taken from the region as it was, so that a chain of branches gives a chain of blocks.
    const auto count = static_cast<BlockId>(region.blocks.size());
    std::vector<Block> added;
    std::vector<Exit> replaced;
    const auto convert = [&](const Exit& exit) -> std::optional<BlockId> {
        if (!is_selectable(region, exit) || !is_erratic(exit.branch_pc)) {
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
