#include "machines/sic1/puzzle/puzzle.hpp"

#include "core/diagnostics.hpp"
#include "core/files.hpp"
#include "core/io/resources.hpp"
#include "core/settings.hpp"

#include <algorithm>
#include <charconv>
#include <fmt/core.h>

namespace minuend::sic1 {

namespace {

constexpr std::string_view puzzle_folder = "firmware/sic1/puzzles/";
constexpr std::string_view puzzle_extension = ".yaml";

std::vector<Key> puzzle_keys() {
    using Type = Key::Type;
    return {
        format_version_key(),
        {.name = "name"},
        {.name = "task"},
        port_format_key("input_format", {}),
        port_format_key("output_format", {}),
        {.name = "max_cycles", .type = Type::count, .fallback = "100_000", .min = 1, .max = 100'000'000},
        {.name = "tests",
         .type = Type::map,
         .required = true,
         .list = true,
         .keys = {{.name = "input", .type = Type::any},
                  {.name = "output", .type = Type::any},
                  {.name = "rows", .type = Type::any}}},
        {.name = "random",
         .type = Type::map,
         .keys = {{.name = "rows", .type = Type::count, .fallback = "4", .min = 1, .max = 1000},
                  {.name = "let", .type = Type::any},
                  {.name = "input", .required = true},
                  {.name = "output", .required = true}}},
    };
}

void add_numbers(const Node& scalar, Values& values) {
    constexpr std::string_view separators = " \t\n,";
    const std::string_view text = scalar.text;
    for (std::size_t at = 0; (at = text.find_first_not_of(separators, at)) != std::string_view::npos;) {
        const std::string_view word = text.substr(at, text.find_first_of(separators, at) - at);
        const auto [end, failure] = std::from_chars(word.begin(), word.end(), values.emplace_back());
        if (failure == std::errc::result_out_of_range) {
            fail_at(scalar.location, fmt::format("{} is outside -128 to 127", word));
        }
        if (end != word.end()) {
            fail_at(scalar.location,
                    fmt::format("expected a decimal number, but found {}; for text, set input_format or "
                                "output_format to characters or strings",
                                describe_character({end, word.end()})));
        }
        at += word.size();
    }
}

void add_text(const Node& scalar, PortFormat format, Values& values) {
    const auto foreign = std::ranges::find_if(scalar.text, [](char byte) { return (byte & 0x80) != 0; });
    if (foreign != scalar.text.end()) {
        fail_at(scalar.location,
                "SIC-1 text is ASCII, and has no " + describe_character({foreign, scalar.text.end()}));
    }
    values.insert(values.end(), scalar.text.begin(), scalar.text.end());
    if (format == PortFormat::strings) {
        values.push_back(0);
    }
}

void add_values(const Node& node, PortFormat format, Values& values) {
    if (node.kind == Node::Kind::map) {
        fail_at(node.location, "expected values, not a map");
    }
    for (const Node& item : node.items) {
        add_values(item, format, values);
    }
    if (node.kind != Node::Kind::scalar) {
        return;
    }
    const bool looks_numeric =
        !node.quoted && node.text.find_first_not_of("0123456789-, ") == std::string::npos;
    if (format == PortFormat::numbers || looks_numeric) {
        add_numbers(node, values);
    } else {
        add_text(node, format, values);
    }
}

TestRow read_row(const Puzzle& puzzle, const Node& input, const Node& output) {
    TestRow row;
    add_values(input, puzzle.input_format, row.input);
    add_values(output, puzzle.output_format, row.output);
    return row;
}

std::vector<TestRow> read_rows(const Puzzle& puzzle, const Settings& test) {
    if (!test.has("rows")) {
        return {read_row(puzzle, test.has("input") ? test.node("input") : Node{},
                         test.has("output") ? test.node("output") : Node{})};
    }
    if (test.has("input") || test.has("output")) {
        test.fail("rows", "a test set has either rows, or input and output");
    }
    if (test.node("rows").kind != Node::Kind::list) {
        test.fail("rows", "expected a list of rows, each [INPUT, OUTPUT]");
    }
    std::vector<TestRow> rows;
    for (const Node& row : test.node("rows").items) {
        if (row.kind != Node::Kind::list || row.items.size() != 2) {
            fail_at(row.location, "a row is [INPUT, OUTPUT], as in [[1, 2], [3]]");
        }
        rows.push_back(read_row(puzzle, row.items[0], row.items[1]));
    }
    return rows;
}

RowGenerator read_generator(const Settings& random) {
    RowGenerator generator{
        .rows = random.count("rows"), .input = random.node("input"), .output = random.node("output")};
    if (random.has("let")) {
        if (random.node("let").kind != Node::Kind::map) {
            random.fail("let", "expected a map of names and formulas");
        }
        generator.definitions = random.node("let").items;
    }
    return generator;
}

} // namespace

Puzzle parse_puzzle(const Source& source) {
    const Node document = parse_yaml(source);
    check_format_version(document, "puzzle");
    const Settings settings(document, puzzle_keys());
    Puzzle puzzle{.name = settings.has("name") ? settings.text("name") : source->name(),
                  .task = settings.has("task") ? settings.text("task") : "",
                  .input_format = port_format(settings, "input_format"),
                  .output_format = port_format(settings, "output_format"),
                  .max_cycles = settings.count("max_cycles")};
    for (const Settings& test : settings.maps("tests")) {
        const std::size_t number = puzzle.fixed_sets.size() + 1;
        puzzle.fixed_sets.push_back({number == 1 ? "the standard set" : fmt::format("fixed set {}", number),
                                     read_rows(puzzle, test)});
        if (puzzle.fixed_sets.back().joined().output.empty()) {
            fail_at(test.node().location, "this test set expects no output, so any program would pass it");
        }
    }
    if (puzzle.fixed_sets.empty()) {
        settings.fail("tests", "a puzzle needs at least one test set");
    }
    if (settings.has("random")) {
        puzzle.generator = read_generator(settings.map("random"));
        make_test_sets(puzzle, 1, 0); // Checks the formulas.
    }
    return puzzle;
}

Puzzle load_puzzle(const std::string& name_or_path) {
    const std::vector<std::string> names = builtin_puzzle_names();
    if (std::ranges::count(names, name_or_path) != 0) {
        return parse_puzzle(SourceText::read(
            fmt::format("{}{}{}{}", builtin_prefix, puzzle_folder, name_or_path, puzzle_extension)));
    }
    if (!file_exists(name_or_path) && name_or_path.find_first_of("./") == std::string::npos) {
        const std::string nearest = suggestion(name_or_path, names);
        throw Error(fmt::format("no puzzle is named '{}'{}", name_or_path,
                                nearest.empty() ? "; 'minuend score --list' shows them" : nearest));
    }
    return parse_puzzle(SourceText::read(name_or_path));
}

std::vector<std::string> builtin_puzzle_names() {
    return builtin_stems(puzzle_folder, puzzle_extension);
}

} // namespace minuend::sic1
