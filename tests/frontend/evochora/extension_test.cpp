#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"

#include <catch2/catch.hpp>

namespace minuend::test {
namespace {

/// Has one child, in tick 3, which has no cells and energy for fifteen ticks.
constexpr std::string_view parent_source = "SETV %DR0 -7|2\nSETI %DR1 DATA:15\nFORK %DR0 %DR1 %DR0\n";

Outcome run_in(const Scratch& scratch, std::vector<std::string> arguments) {
    arguments.insert(arguments.begin(), {"run", "--headless"});
    return run_minuend(std::move(arguments), {.folder = scratch.folder()});
}

TEST_CASE("a run logs its population and its family tree") {
    const Scratch scratch;
    scratch.write("parent.evo", parent_source);
    const Outcome outcome = run_in(scratch, {"parent.evo", "--max-cycles", "25", "--population", "p.csv",
                                             "--sample-every", "10", "--family-tree", "t.csv"});
    REQUIRE(outcome.status == 0);
    CHECK(outcome.out.empty());
    CHECK(scratch.read("p.csv") ==
          "tick,population,births,deaths,energy,world_energy,genomes,generation\n"
          "0,1,0,0,2000,0,1,0\n10,2,1,0,1974,0,2,1\n20,1,1,1,1956,0,1,0\n25,1,1,1,1951,0,1,0\n");
    CHECK_THAT(scratch.read("t.csv"),
               Catch::Matches("id,parent,program,generation,born,died,children,genome,cells,birthplace\n"
                              "1,0,0,1,3,18,0,0{16},0,0\\|2\n0,,0,0,0,,1,[0-9a-f]{16},11,0\\|0\n"));
}

TEST_CASE("the --place flag is refused by name with a saved machine of any kind") {
    const test::Scratch scratch;
    const std::string program = GENERATE("spiral", "xusto/quine");
    REQUIRE(run_in(scratch, {program, "--max-cycles", "1", "--save", "s", "--record", "r"}).status == 0);
    for (const auto& [flag, file] : {std::pair("--restore", "s"), std::pair("--replay", "r")}) {
        const test::Outcome outcome = run_in(scratch, {flag, file, "--place", "spiral", "--max-cycles", "2"});
        CHECK(outcome.status == 2);
        CHECK_THAT(outcome.err, Catch::Contains("--place works only at power-on") && !Catch::Contains("-m"));
    }
}

TEST_CASE("a restored run keeps the earlier rows of its logs, and redoes the later ones") {
    const Scratch scratch;
    scratch.write("parent.evo", parent_source);
    const auto run_until = [&](const std::string& tick, std::vector<std::string> flags) {
        flags.insert(flags.end(), {"--max-cycles", tick, "--population", "p.csv", "--sample-every", "1",
                                   "--family-tree", "t.csv"});
        REQUIRE(run_in(scratch, flags).status == 0);
        return scratch.read("p.csv") + scratch.read("t.csv");
    };
    const std::string unbroken = run_until("25", {"parent.evo"});
    // The child dies in tick 18.
    run_until(GENERATE("17", "18"), {"parent.evo", "--save", "s"});
    CHECK(run_until("25", {"--restore", "s"}) == unbroken);
    scratch.write("p.csv", scratch.read("p.csv") + "2");
    CHECK(run_until("25", {"--restore", "s"}) == unbroken);
    CHECK(run_until("25", {"parent.evo"}) == unbroken);
}

TEST_CASE("the --place flag adds programs, with or without a PROGRAM") {
    const Scratch scratch;
    scratch.write("a \"b\": c@1.evo", "L:\nJMPI L\n");
    const Outcome outcome =
        run_in(scratch, {"--place", "a \"b\": c@1.evo@5,-1", "--place", "a \"b\": c@1.evo:20", "--max-cycles",
                         "1", "--population", "p.csv", "--family-tree", "t.csv"});
    CAPTURE(outcome.err);
    REQUIRE(outcome.status == 0);
    CHECK_THAT(scratch.read("p.csv"), Catch::Contains("\n0,21,"));
    CHECK_THAT(scratch.read("t.csv"), Catch::Contains(",3,5|49\n1,,1,"));

    REQUIRE(run_in(scratch, {"spiral", "--place", "spiral:2", "--max-cycles", "1", "--population", "p.csv"})
                .status == 0);
    CHECK_THAT(scratch.read("p.csv"), Catch::Contains("\n0,3,"));
}

TEST_CASE("misused Evochora flags are refused before the run") {
    using Words = std::vector<std::string>;
    const auto [arguments, cause] = GENERATE(table<Words, std::string>({
        {Words{"xusto", "--population", "p.csv"}, "for Evochora"},
        {Words{"spiral", "--place", "missing.evo:3"}, "no file or built-in program 'missing.evo'"},
        {Words{"spiral", "--sample-every", "5"}, "goes with --population"},
        {Words{"spiral", "--population", "a.csv", "--family-tree", "a.csv"}, "the same file"},
        {Words{"spiral", "-m", "xusto", "--set", "language=evochora"}, "needs a CPU of type evochora"},
        {Words{"spiral", "--slice", "x,y,1"}, "not a plane"},
        {Words{"ancestor", "--family-tree", "no/folder/t.csv"}, "no/folder/t.csv"},
    }));
    const Outcome outcome = run_in(Scratch(), arguments);
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Catch::Contains(cause));
}

} // namespace
} // namespace minuend::test
