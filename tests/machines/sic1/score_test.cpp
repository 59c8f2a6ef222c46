#include "frontend/score/scoring.hpp"
#include "machines/loader.hpp"
#include "machines/sic1/asm/assembler.hpp"
#include "machines/sic1/puzzle/formula.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"
#include "tests/support/rig.hpp"

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

namespace minuend::sic1 {
namespace {

using Catch::Contains;

Puzzle puzzle_of(std::string_view yaml) {
    return parse_puzzle(SourceText::from_bytes("p.yaml", yaml));
}

Score score_on(const Puzzle& puzzle, const Program& solution) {
    return score_solution(test::registry(), load_description(test::registry(), game_machine), solution,
                          make_test_sets(puzzle, 5, 0), puzzle.max_cycles);
}

Program solution_of(std::string_view text) {
    return assemble({SourceText::from_bytes("a.sic", text)});
}

Program shipped(const std::string& name) {
    return assemble({SourceText::read("builtin:firmware/sic1/" + name + ".sic")});
}

Numbers value_of(const std::string& formula) {
    std::mt19937_64 random(1);
    FormulaScope scope{random, {{"items", {3, 1, 2, 1}}}};
    return evaluate_formula(parse_yaml(SourceText::from_bytes("f", "f: " + formula)).items.at(0), scope);
}

TEST_CASE("each shipped solution solves its puzzle, and not the next one") {
    const std::vector<std::string> names = builtin_puzzle_names();
    REQUIRE(names.size() >= 12);
    for (std::size_t index = 0; index < names.size(); ++index) {
        CAPTURE(names[index]);
        const Puzzle puzzle = load_puzzle(names[index]);
        CHECK(puzzle.name == names[index]);
        CHECK(score_on(puzzle, shipped(names[index])).sets_passed == puzzle.fixed_sets.size() + 6);
        CHECK(score_on(puzzle, shipped(names[(index + 1) % names.size()])).failure);
    }
}

TEST_CASE("the score is taken just after the standard set's last output") {
    const Score score = score_on(
        puzzle_of("tests: [{input: 4 9, output: -4}, {input: [1, 2], output: [-1, -2]}]"), shipped("negate"));
    CHECK(score.sets_passed == 2);
    CHECK(score.standard.cycles == 1);
    CHECK(score.standard.bytes == 5);
}

TEST_CASE("a halt fails, even with the last output, and the cycle limit is inclusive") {
    const std::string tests = "tests: [{input: 1 2, output: -1 -2}]\n";
    const Score halted = score_on(puzzle_of(tests), solution_of("subleq @OUT @IN\nsubleq @OUT @IN @HALT"));
    CHECK(halted.failure.value_or(TestResult{}).outcome == TestResult::Outcome::halted);
    CHECK_FALSE(score_on(puzzle_of(tests + "max_cycles: 3"), shipped("negate")).failure);
    CHECK(score_on(puzzle_of(tests + "max_cycles: 2"), shipped("negate")).failure);
}

TEST_CASE("random sets catch a solution that knows the answers, and follow the seed") {
    const Puzzle puzzle = puzzle_of("tests: [{rows: [[1, 1], [2, 2]]}]\n"
                                    "random: {let: {x: 'random(3, 99)'}, input: x, output: x}");
    const Score score = score_on(puzzle, solution_of("subleq @OUT 6\nsubleq @OUT 7\n.data -1 -2"));
    CHECK(score.sets_passed == 1);
    CHECK(make_test_sets(puzzle, 1, 7)[1].rows == make_test_sets(puzzle, 1, 7)[1].rows);
    CHECK(make_test_sets(puzzle, 1, 7)[1].rows != make_test_sets(puzzle, 1, 8)[1].rows);
    const TestSet varied = make_test_sets(puzzle, 1, 7).at(2);
    CHECK(varied.rows.at(0).input == Values{1});
    CHECK(varied.rows.at(1).input.at(0) > 2);
}

TEST_CASE("a version 1 puzzle opens") {
    const Puzzle puzzle = load_puzzle(test::source_path("tests/samples/puzzle-1.yaml"));
    CHECK(puzzle.fixed_sets.at(0).joined() == TestRow{{'g', 'o', 0, 'a', 0}, {'G', 'O', 0, 'A', 0}});
    CHECK(puzzle.fixed_sets.at(1).joined().input == Values{'x', '1', 0, '7', 0});
    CHECK(score_on(puzzle, shipped("uppercase")).sets_passed == 8);
}

TEST_CASE("formulas compute on lists") {
    const auto [formula, expected] = GENERATE(table<std::string, Numbers>({
        {"1 + 2 * 3 - -4, (1 + 2) * 3, 7 / 2, -7 % 2, 9 - 3 - 2", {11, 9, 3, -1, 4}},
        {"items * 2 >= 4, items != items", {1, 0, 1, 0, 0, 0, 0, 0}},
        {"sort(items), reverse((1, 2)), sum(items), length(()), min(items), max(items)",
         {1, 1, 2, 3, 2, 1, 7, 0, 1, 3}},
        {"interleave(items, (8, 9)), count(items, (1, 5)), repeat(6, 2)", {3, 8, 1, 9, 2, 1, 2, 0, 6, 6}},
        {"decimal(-12), \"ab\", 'c', byte(254), random(5, 5, 2), pick(4)",
         {'-', '1', '2', 97, 98, 99, -2, 5, 5, 4}},
    }));
    CHECK(value_of(formula) == expected);
}

TEST_CASE("a bad formula is refused where it goes wrong") {
    const auto [formula, message] = GENERATE(table<std::string, std::string>({
        {"1 + itmes", "f:1:8: error: unknown name 'itmes'; did you mean 'items'?"},
        {"1, srot(items)", "f:1:7: error: unknown function 'srot'"},
        {"5 / (2 - 2)", "f:1:6: error: division by zero"},
        {"items + (1, 2)", "lists of 4 and of 2"},
        {"sort(1, 2)", "expected sort(LIST)"},
        {"max(())", "empty list"},
        {"random(2, 1)", "no number from 2 to 1"},
        {"(1", "expected ')'"},
        {"99999 * 99999", "too large"},
        {"repeat(1, 10000), 1", "at most 10000 items"},
        {std::string(2000, '('), "nests at most"},
    }));
    CHECK_THROWS_WITH(value_of(formula), Contains(message));
}

TEST_CASE("a bad puzzle is refused") {
    const auto [yaml, message] = GENERATE(table<std::string, std::string>({
        {"version: 2\nnew_key: 1", "only version 1"},
        {"tests: []", "at least one test set"},
        {"tests: [{input: 1}]", "expects no output"},
        {"tests: [{input: 1, output: [2, 300]}]", "p.yaml:1:32: error: 300 is outside"},
        {"tests: [{input: abc, output: 1}]", "set input_format"},
        {"tests: [{rows: [[1, 2, 3]]}]", "a row is [INPUT, OUTPUT]"},
        {"tests: [{output: 1}]\nrandom: {input: '1', output: 100 * 2}", "this gave 200"},
    }));
    CHECK_THROWS_WITH(puzzle_of(yaml), Contains(message));
}

TEST_CASE("minuend score prints the score, or the first wrong output with its input") {
    const test::Scratch scratch;
    scratch.write(
        "add.sic",
        "@a: subleq @t @IN\nsubleq @t @IN\nsubleq @OUT @t\nsubleq @z @z @a\n@t: .data 0\n@z: .data 0");
    const test::Outcome wrong =
        test::run_minuend({"score", "add.sic", "--report", "r.json"}, {scratch.folder()});
    CHECK(wrong.status == 1);
    CHECK_THAT(wrong.out, Contains("output 2 is 34, but should be 27") && Contains("input     40 -13") &&
                              Contains("add.sic:3:1: note: cycle 7"));
    CHECK(Json::parse(scratch.read("r.json"))["failure"]["output"] == Json({7, 34}));

    const test::Outcome right = test::run_minuend({"score", "negate", "--puzzle", "negate", "--random", "2"});
    CHECK(right.status == 0);
    CHECK(right.out == "negate: solved in 7 cycles and 9 bytes (5 test sets)\n");

    CHECK(test::run_minuend({"score", "sort.sic"}, {scratch.folder()}).status == 2);
    CHECK_THAT(test::run_minuend({"score", "--puzzle", "srot"}).err, Contains("did you mean 'sort'?"));
}

} // namespace
} // namespace minuend::sic1
