#include "machines/subleq/jit/passes/search/table.hpp"

#include <algorithm>

namespace minuend::subleq::jit {

namespace {

constexpr unsigned max_stage_bits = 9;
constexpr unsigned max_context_bits = 2;
constexpr std::size_t max_rows = 40;

/// Levels from `first` up to, but not including, `end`.
struct Levels {
    unsigned first = 0;
    unsigned end = 0;
};

Levels levels_of(const Diagrams& diagrams, std::span<const Diagram> functions) {
    Levels levels{~0U, 0};
    for (const Diagram& function : functions) {
        for (const unsigned node : diagrams.reachable_from(function.node)) {
            levels = {std::min(levels.first, diagrams[node].level),
                      std::max(levels.end, diagrams[node].level + 1)};
        }
    }
    return levels.end == 0 ? Levels{} : levels;
}

/// Each stage reads a few levels' bits, and adds a table's entry to each function. A table has a row for each
/// state that the stages before can leave. The row is loaded from the previous stage's table, unless the last
/// bits before the stage, its *context*, tell it; the stages' loads are then independent.
class TableBuilder {
public:
    TableBuilder(const Diagrams& diagrams, std::span<const Diagram> functions,
                 std::span<const SelectorBit> order, std::span<const Linear> words, Values& values,
                 TablePool& pool)
        : diagrams_(diagrams), order_(order), words_(words), values_(values), pool_(pool), rows_(1) {
        for (const Diagram& function : functions) {
            sums_.push_back(constant(function.constant));
            rows_.front().push_back(function.node);
        }
    }

    std::optional<std::vector<Linear>> build(Levels levels) {
        const unsigned count = levels.end - levels.first;
        const unsigned stages = (count + max_stage_bits - 1) / max_stage_bits;
        const auto start_of = [&](unsigned stage) {
            return std::min(levels.first + stage * ((count + stages - 1) / stages), levels.end);
        };
        for (unsigned stage = 0; stage < stages && fits_; ++stage) {
            add_stage({start_of(stage), start_of(stage + 1)}, start_of(stage + 2) - start_of(stage + 1));
        }
        return fits_ ? std::optional(std::move(sums_)) : std::nullopt;
    }

private:
    using Row = std::vector<unsigned>; ///< a node for each function

    void add_stage(Levels stage, unsigned next_bits);
    void choose_columns(Levels levels);
    void fill(Levels stage, unsigned level, std::size_t entry, const Row& row, std::vector<Word32>& totals);
    bool find_context(unsigned end, unsigned bits);
    Linear load(std::span<const Word32> table);

    /// The bits that the `count` levels before `end` have in an entry's index, with the last lowest.
    unsigned bits_before(unsigned end, unsigned count, std::size_t entry) const {
        unsigned bits = 0;
        for (unsigned level = end - count; level < end; ++level) {
            bits = bits << 1 | (entry >> positions_[level] & 1);
        }
        return bits;
    }

    const Diagrams& diagrams_;
    std::span<const SelectorBit> order_;
    std::span<const Linear> words_;
    Values& values_;
    TablePool& pool_;
    bool fits_ = true;
    std::vector<Linear> sums_;

    // What the previous stage leaves
    std::vector<Row> rows_;
    unsigned context_bits_ = 0;
    std::vector<unsigned> row_of_context_{0}; ///< empty if the row is loaded
    Linear row_;

    // The present stage
    std::array<unsigned, 64> positions_{}; ///< of each level's bit in a column's number
    std::size_t columns_ = 0;
    Linear column_;
    std::vector<std::vector<Word32>> tables_; ///< by function
    std::vector<Row> next_rows_;
    std::vector<Word32> next_row_table_;
};

/// A column's number is a field of each selector, side by side.
void TableBuilder::choose_columns(Levels levels) {
    column_ = {};
    unsigned width = 0;
    for (unsigned selector = 0; selector < words_.size(); ++selector) {
        const unsigned start = width;
        unsigned shift = 0;
        for (unsigned level = levels.end; level-- > levels.first;) {
            if (order_[level].selector == selector) {
                shift = width == start ? order_[level].bit : shift;
                positions_[level] = width++;
            }
        }
        const auto mask = static_cast<Word32>(low_bits(width - start));
        // One shift puts the field in its place.
        const unsigned scale = shift >= start ? 0 : start;
        column_ = values_.add(column_,
                              values_.bits(words_[selector], shift + scale - start, mask << (start - scale)),
                              1U << scale);
    }
    columns_ = std::size_t{1} << width;
}

/// Fills the entries for every value of the bits from `level` to the end of the stage.
void TableBuilder::fill(Levels stage, unsigned level, std::size_t entry, const Row& row,
                        std::vector<Word32>& totals) {
    if (level == stage.end) {
        const auto next = std::ranges::find(next_rows_, row) - next_rows_.begin();
        if (next == std::ssize(next_rows_)) {
            next_rows_.push_back(row);
        }
        next_row_table_[entry] = static_cast<Word32>(next);
        for (std::size_t i = 0; i < row.size(); ++i) {
            tables_[i][entry] = totals[i];
        }
        return;
    }
    Row after = row;
    for (std::size_t i = 0; i < row.size(); ++i) {
        after[i] = diagrams_.at(row[i], level).if_clear;
    }
    fill(stage, level + 1, entry, after, totals);
    for (std::size_t i = 0; i < row.size(); ++i) {
        after[i] = diagrams_.at(row[i], level).if_set;
        totals[i] += diagrams_.at(row[i], level).weight;
    }
    fill(stage, level + 1, entry | std::size_t{1} << positions_[level], after, totals);
    for (std::size_t i = 0; i < row.size(); ++i) {
        totals[i] -= diagrams_.at(row[i], level).weight;
    }
}

/// Whether so many of the stage's last bits tell the next row.
bool TableBuilder::find_context(unsigned end, unsigned bits) {
    context_bits_ = bits;
    row_of_context_.assign(std::size_t{1} << bits, ~0U);
    for (std::size_t entry = 0; entry < next_row_table_.size(); ++entry) {
        unsigned& row = row_of_context_[bits_before(end, bits, entry)];
        if (row != ~0U && row != next_row_table_[entry]) {
            context_bits_ = 0;
            row_of_context_.clear();
            return false;
        }
        row = next_row_table_[entry];
    }
    return true;
}

Linear TableBuilder::load(std::span<const Word32> table) {
    if (std::ranges::count(table, table.front()) == std::ssize(table)) {
        return constant(table.front());
    }
    const bool rows_agree =
        std::equal(table.begin() + static_cast<std::ptrdiff_t>(columns_), table.end(), table.begin());
    const std::optional<Word32> start = pool_.add(rows_agree ? table.first(columns_) : table);
    fits_ = fits_ && start;
    return values_.make({Value::Kind::table_load, start.value_or(0), column_, rows_agree ? Linear{} : row_});
}

void TableBuilder::add_stage(Levels stage, unsigned next_bits) {
    choose_columns({stage.first - context_bits_, stage.end});
    const bool has_context = !row_of_context_.empty();
    const std::size_t entries = has_context ? columns_ : rows_.size() * columns_;
    tables_.assign(sums_.size(), std::vector<Word32>(entries));
    next_row_table_.assign(entries, 0);
    std::vector<Word32> totals(sums_.size());
    for (std::size_t i = 0; i < (has_context ? row_of_context_.size() : rows_.size()); ++i) {
        std::size_t entry = has_context ? 0 : i * columns_;
        for (unsigned bit = 0; bit < context_bits_; ++bit) {
            entry |= (i >> bit & 1) << positions_[stage.first - 1 - bit];
        }
        fill(stage, stage.first, entry, rows_[has_context ? row_of_context_[i] : i], totals);
    }
    for (std::size_t i = 0; i < sums_.size(); ++i) {
        // A temporary lets the host finish one stage before it starts the next, so that few values are live.
        sums_[i] = values_.make({Value::Kind::temporary, 0, values_.add(sums_[i], load(tables_[i]))});
    }
    rows_ = std::exchange(next_rows_, {});
    fits_ = fits_ && rows_.size() <= max_rows;
    for (unsigned bits = 0; bits <= std::min(max_context_bits, stage.end - stage.first); ++bits) {
        if (find_context(stage.end, bits)) {
            row_ = {};
            return;
        }
    }
    for (Word32& row : next_row_table_) {
        row <<= next_bits;
    }
    row_ = load(next_row_table_);
}

} // namespace

unsigned levels_spanned(const Diagrams& diagrams, std::span<const Diagram> functions) {
    const Levels levels = levels_of(diagrams, functions);
    return levels.end - levels.first;
}

std::optional<std::vector<Linear>> tabulate(const Diagrams& diagrams, std::span<const Diagram> functions,
                                            std::span<const SelectorBit> order, std::span<const Linear> words,
                                            Values& values, TablePool& pool) {
    return TableBuilder(diagrams, functions, order, words, values, pool)
        .build(levels_of(diagrams, functions));
}

} // namespace minuend::subleq::jit
