#pragma once

#include "core/document.hpp"
#include "devices/ports.hpp"

#include <optional>

namespace minuend::sic1 {

using Values = std::vector<std::int8_t>;

/// A piece of input and the output expected for it.
struct TestRow {
    Values input;
    Values output;
    bool operator==(const TestRow&) const = default;
};

/// The input and expected output of one run from power-on.
struct TestSet {
    std::string name; ///< "the standard set", "random set 3"
    std::vector<TestRow> rows;

    TestRow joined() const;
};

/// The formulas that make a random row.
struct RowGenerator {
    std::size_t rows = 0; ///< in a set
    std::vector<Node> definitions;
    Node input;
    Node output;
};

/// A task for `minuend score`, with the tests that a solution must pass.
struct Puzzle {
    std::string name;
    std::string task;
    PortFormat input_format = PortFormat::numbers;
    PortFormat output_format = PortFormat::numbers;
    std::uint64_t max_cycles = 0;    ///< instructions, for each set
    std::vector<TestSet> fixed_sets; ///< the first is the standard set, which gives the score
    std::optional<RowGenerator> generator;
};

/// Throws a SourceError if the file is invalid.
Puzzle parse_puzzle(const Source& source);
/// A built-in puzzle by name, or a YAML file.
Puzzle load_puzzle(const std::string& name_or_path);
std::vector<std::string> builtin_puzzle_names();

/// In the game's order: the fixed sets, the random ones, and the standard set with a random last row.
std::vector<TestSet> make_test_sets(const Puzzle& puzzle, std::size_t random_sets, std::uint64_t seed);

} // namespace minuend::sic1
