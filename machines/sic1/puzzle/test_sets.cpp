#include "core/diagnostics.hpp"
#include "machines/sic1/puzzle/formula.hpp"
#include "machines/sic1/puzzle/puzzle.hpp"

#include <fmt/core.h>

namespace minuend::sic1 {

namespace {

/// The formulas may be unable to generate a row that differs from the standard set's last.
constexpr int tries_for_another_row = 100;

Values evaluate_to_bytes(const Node& formula, FormulaScope& scope) {
    Values values;
    for (const std::int64_t number : evaluate_formula(formula, scope)) {
        if (number < -128 || number > 127) {
            fail_at(formula.location,
                    fmt::format("this gave {}, outside -128 to 127; byte(...) wraps values", number));
        }
        values.push_back(static_cast<std::int8_t>(number));
    }
    return values;
}

TestRow make_row(const RowGenerator& generator, FormulaScope& scope) {
    scope.names.clear();
    for (const Node& definition : generator.definitions) {
        Numbers value = evaluate_formula(definition, scope);
        scope.names[definition.key] = std::move(value);
    }
    return {evaluate_to_bytes(generator.input, scope), evaluate_to_bytes(generator.output, scope)};
}

/// Catches a solution that recognises the standard set by its first rows, and prints stored answers.
std::optional<TestSet> vary_last_row(const TestSet& standard, const RowGenerator& generator,
                                     std::mt19937_64& random) {
    for (int tries = 0; tries < tries_for_another_row; ++tries) {
        FormulaScope scope{random};
        TestRow row = make_row(generator, scope);
        if (row.input != standard.rows.back().input && row.output != standard.rows.back().output) {
            TestSet varied{"the standard set with a random last row", standard.rows};
            varied.rows.back() = std::move(row);
            return varied;
        }
    }
    return std::nullopt;
}

} // namespace

TestRow TestSet::joined() const {
    TestRow all;
    for (const TestRow& row : rows) {
        all.input.insert(all.input.end(), row.input.begin(), row.input.end());
        all.output.insert(all.output.end(), row.output.begin(), row.output.end());
    }
    return all;
}

std::vector<TestSet> make_test_sets(const Puzzle& puzzle, std::size_t random_sets, std::uint64_t seed) {
    std::vector<TestSet> sets = puzzle.fixed_sets;
    if (!puzzle.generator || random_sets == 0) {
        return sets;
    }
    const RowGenerator& generator = *puzzle.generator;
    std::mt19937_64 random(seed);
    for (std::size_t number = 1; number <= random_sets; ++number) {
        TestSet& set = sets.emplace_back(TestSet{fmt::format("random set {} of seed {}", number, seed)});
        FormulaScope scope{random};
        while (set.rows.size() < generator.rows) {
            set.rows.push_back(make_row(generator, scope));
        }
    }
    if (sets.front().rows.size() > 1) {
        if (std::optional<TestSet> varied = vary_last_row(sets.front(), generator, random)) {
            sets.push_back(std::move(*varied));
        }
    }
    return sets;
}

} // namespace minuend::sic1
