#include "machines/subleq/jit/passes/tables/table.hpp"

#include "machines/subleq/jit/passes/tables/stages.hpp"

#include <algorithm>
#include <bit>
#include <map>

namespace minuend::subleq::jit {

namespace {

/// Builds the block that runs a tree's stages one after another.
class TableBlockBuilder {
public:
    TableBlockBuilder(Word32 pc, const std::vector<Word32>& words, const TreeShape& shape, Region& region)
        : block_{pc}, values_(block_.values), words_(words), selectors_(shape.selectors), region_(region) {
        for (const Word32 word : words) {
            contents_.push_back(values_.input(word));
        }
        for (const Selector& selector : selectors_) {
            spans_.push_back(contents_[selector.slot].plus(-selector.low));
        }
    }

    Block build(const TreeStart& start, const std::vector<Stage>& stages) {
        if (start.either_sign) {
            next_row_ = values_.make({Value::Kind::bits, 31, contents_[*start.either_sign], constant(1)})
                            .times(stages.front().columns);
        }
        Linear positives;
        for (const Stage& stage : stages) {
            start_stage(stage);
            update_words(stage);
            block_.cost = sum(block_.cost, column([](const Outcome& o) { return o.cost; }));
            positives = sum(positives, column([](const Outcome& o) { return o.positives; }));
            block_.instructions += std::ranges::max(stage.outcomes, {}, &Outcome::instructions).instructions;
            if (&stage != &stages.back()) {
                const unsigned next_columns = (&stage + 1)->columns;
                next_row_ = column([&](const Outcome& o) { return o.next_row * next_columns; }, false);
            }
        }
        block_.known_positives = positives;
        block_.uses_table = true;
        for (std::size_t slot = 0; slot < words_.size(); ++slot) {
            if (!values_.is_input(contents_[slot], words_[slot])) {
                block_.writes.push_back({words_[slot], contents_[slot]});
            }
        }
        set_exit(stages.back());
        return std::move(block_);
    }

private:
    using Outcome = Stage::Outcome;

    /// A temporary for each running sum lets the host finish one stage before it starts the next.
    Linear sum(const Linear& a, const Linear& b) {
        return values_.make({Value::Kind::temporary, 0, values_.add(a, b)});
    }

    Linear bits_of(std::size_t selector, unsigned shift, unsigned count) {
        return count == 0 ? Linear{}
                          : values_.make({Value::Kind::bits, shift, spans_[selector],
                                          constant(static_cast<Word32>(low_bits(count)))});
    }

    void start_stage(const Stage& stage) {
        stage_ = &stage;
        digits_ = {};
        for (std::size_t i = 0; i < selectors_.size(); ++i) {
            const Stage::Digit& digit = stage.digits[i];
            digits_ = values_.add(digits_.times(1U << digit.bits), bits_of(i, digit.shift, digit.bits));
        }
        digits_ = sum(digits_, {});
        position_ = sum(digits_, next_row_);
    }

    /// Returns a form for `field` of the stage's outcome, adding a column to the table if needed. Columns
    /// that differ only in scale and offset are shared, and identical rows are stored once, so that the table
    /// fits the host's first-level cache.
    template <typename Field>
    Linear column(Field field, bool may_scale = true) {
        std::vector<Word32> cells;
        cells.reserve(stage_->outcomes.size());
        Word32 differences = 0;
        for (const Outcome& outcome : stage_->outcomes) {
            cells.push_back(field(outcome));
            differences |= cells.back() - cells.front();
        }
        if (differences == 0) {
            return constant(cells.front());
        }
        const bool rows_agree = std::equal(cells.begin() + stage_->columns, cells.end(), cells.begin());
        cells.resize(rows_agree ? stage_->columns : cells.size());
        const Word32 first = may_scale ? cells.front() : 0;
        const int scale = may_scale && std::countr_zero(differences) > 1 ? std::countr_zero(differences) : 0;
        for (Word32& cell : cells) {
            cell = static_cast<Word32>(static_cast<std::int32_t>(cell - first) >> scale);
        }
        const auto [found, is_new] =
            region_.columns.try_emplace(std::move(cells), static_cast<Word32>(region_.table.size()));
        if (is_new) {
            region_.table.insert(region_.table.end(), found->first.begin(), found->first.end());
        }
        return values_.make({Value::Kind::table_load, found->second, rows_agree ? digits_ : position_})
            .times(1U << scale)
            .plus(first);
    }

    void update_words(const Stage& stage) {
        const bool keeps_selectors = std::ranges::all_of(stage.outcomes, &Outcome::keeps_selectors);
        std::vector<Linear> updated(words_.size());
        for (std::size_t slot = 0; slot < words_.size(); ++slot) {
            const std::size_t i = std::ranges::find(selectors_, slot, &Selector::slot) - selectors_.begin();
            if (keeps_selectors && i < selectors_.size()) { // Avoids a dependence on earlier stages.
                updated[slot] = values_.add(bits_of(i, 0, stage.digits[i].shift),
                                            column([&](const Outcome& o) { return o.offsets[i]; }));
                continue;
            }
            Linear value = column([&](const Outcome& o) { return o.constants[slot]; });
            for (std::size_t from = 0; from < words_.size(); ++from) {
                const Linear factor =
                    column([&](const Outcome& o) { return stage.factors[o.factors][slot][from]; });
                value = values_.add(value, values_.make({Value::Kind::product, 0, factor, contents_[from]}));
            }
            updated[slot] = sum(value, {});
        }
        contents_ = std::move(updated);
    }

    void set_exit(const Stage& stage) {
        std::map<Word32, unsigned> ends;
        for (const Outcome& outcome : stage.outcomes) {
            ends[outcome.pc] += outcome.instructions != 0 ? 1 : 0;
        }
        const Word32 usual = std::ranges::max_element(ends, {}, &decltype(ends)::value_type::second)->first;
        if (ends.size() == 1) {
            block_.exit.taken = {usual};
            return;
        }
        // The other ends are reached by a computed jump.
        const Linear end = column([](const Outcome& o) { return o.pc; }, false);
        block_.exit = {.test = Exit::Test::below,
                       .tested = end.plus(-usual - 1),
                       .bound = ~Word32{0},
                       .untaken = {usual},
                       .computed = end};
    }

    Block block_;
    Values& values_;
    const std::vector<Word32>& words_;
    const std::vector<Selector>& selectors_;
    Region& region_;
    std::vector<Linear> contents_; ///< of each word, after the stages so far
    std::vector<Linear> spans_;    ///< each selector's input value, less Selector::low
    const Stage* stage_ = nullptr;
    Linear digits_;
    Linear position_;
    Linear next_row_;
};

/// A sum's signs can be known only if its start is, so each is assumed to start as `before` leaves it.
TreeStart hinted_start(const TargetInfo& info, const TreeShape& shape, const std::vector<Word32>& words,
                       const Block& before) {
    const auto hinted = [&](unsigned slot) {
        const Write* write = before.write_to(words[slot]);
        return Range{write != nullptr ? write->value.constant : 0, 0};
    };
    TreeStart start;
    for (const Selector& selector : shape.selectors) {
        start.ranges[selector.slot] = {selector.low, static_cast<Word32>(low_bits(selector.bits))};
    }
    for (const unsigned slot : shape.tested_sums) {
        start.ranges[slot] = hinted(slot);
    }
    for (const unsigned slot : info.counts_positives ? shape.untested_sums : std::vector<unsigned>{}) {
        start.ranges[slot] = hinted(slot);
    }
    return start;
}

/// Widens the assumed start of each untested sum to all values that the stages cannot overflow. A sum that
/// they fill up to bit 30 may also start with bit 31 set, as a copied sign.
TreeStart widened(TreeStart start, const TreeShape& shape, const std::vector<Stage>& stages) {
    constexpr std::int64_t largest = 0x7FFFFFFF;
    for (const unsigned slot : shape.untested_sums) {
        std::int64_t room = largest;
        for (const Stage& stage : stages) {
            room -= std::ranges::max(stage.outcomes, {}, [&](const Stage::Outcome& outcome) {
                        return outcome.constants[slot];
                    }).constants[slot];
        }
        const bool takes_sign = room <= largest / 2 && !start.either_sign;
        if ((start.ranges[slot].low & (takes_sign ? largest : ~Word32{0})) <= room) {
            start.ranges[slot] = {0, static_cast<Word32>(room)};
            start.either_sign = takes_sign ? slot : start.either_sign;
        }
    }
    return start;
}

Block range_check(Word32 pc, Word32 word, const Range& range, bool either_sign) {
    const Word32 scale = either_sign ? 2 : 1; // Doubling drops the top bit.
    Block check{pc};
    check.exit = {.test = Exit::Test::below,
                  .tested = check.values.input(word).plus(-range.low).times(scale),
                  .bound = range.width * scale + 1};
    return check;
}

/// Every case must run an instruction, and the cases must average a few branches.
bool is_worthwhile(const Stage& stage) {
    constexpr std::size_t least_branches = 3;
    std::size_t branches = 0;
    for (const Stage::Outcome& outcome : stage.outcomes) {
        if (outcome.instructions == 0) {
            return false;
        }
        branches += outcome.branches;
    }
    return branches >= least_branches * stage.outcomes.size();
}

} // namespace

std::optional<TreeTable> tabulate_tree(const TargetInfo& info, Word32 pc, const Block& before,
                                       Region& region) {
    std::vector<Word32> dependencies;
    TreeWalker walker(info, dependencies);
    const std::optional<TreeShape> shape = probe_tree(walker, pc);
    if (!shape) {
        return std::nullopt;
    }
    TreeStart start = hinted_start(info, *shape, walker.words(), before);
    std::vector<Stage> stages = walk_stages(walker, info, pc, *shape, start);
    if (info.counts_positives && !stages.empty() && !shape->untested_sums.empty() &&
        shape->selectors.size() == 1) {
        const TreeStart wider = widened(start, *shape, stages);
        if (std::vector<Stage> other = walk_stages(walker, info, pc, *shape, wider);
            other.size() >= stages.size()) {
            stages = std::move(other);
            start = wider;
        }
    }
    region.walked += walker.steps_taken();
    if (stages.empty() || !is_worthwhile(stages.front())) {
        return std::nullopt;
    }

    TreeTable tree{{},
                   TableBlockBuilder(pc, walker.words(), *shape, region).build(start, stages),
                   shape->only_when_taken};
    for (std::size_t slot = 0; slot < walker.words().size(); ++slot) {
        if (start.ranges[slot].width != ~Word32{0}) {
            tree.checks.push_back(
                range_check(pc, walker.words()[slot], start.ranges[slot], start.either_sign == slot));
        }
    }
    region.dependencies.insert(region.dependencies.end(), dependencies.begin(), dependencies.end());
    return tree;
}

} // namespace minuend::subleq::jit
