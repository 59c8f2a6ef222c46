#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"

#include <catch2/catch.hpp>

using namespace minuend;
using Catch::Contains;

namespace {

/// `$0` is minuend, in a folder with a program that never ends and a suite for it.
test::Outcome run_in_shell(const test::Scratch& scratch, const std::string& script,
                           std::uint64_t max_file_bytes = 0) {
    scratch.write("spin.dec", "3 3 0 0");
    scratch.write(
        "s.yaml",
        "cases: [{name: a, machine: subleq16, program: spin.dec, max_cycles: 9, expect: {stop: limit}}]");
    return test::run_process({"sh", "-c", script, test::build_path("minuend")},
                             {.folder = scratch.folder(), .max_file_bytes = max_file_bytes});
}

} // namespace

TEST_CASE("a command whose standard output is full or has no reader says so") {
    const std::string arguments =
        GENERATE("machines", "machines --schema", "test s.yaml", "run xusto/hello", "--help",
                 "disasm spin.dec", "score builtin:firmware/sic1/add.sic --puzzle add");
    INFO(arguments);
    const test::Scratch scratch;
    const test::Outcome full = run_in_shell(scratch, "\"$0\" " + arguments + " >/dev/full");
    CHECK(full.status == 2);
    CHECK_THAT(full.err, Contains("No space left"));
    const test::Outcome unread =
        run_in_shell(scratch, "mkfifo p; exec 3<>p 4>p 3<&-; \"$0\" " + arguments + " >&4");
    CHECK(unread.status == 2);
    CHECK_THAT(unread.err, Contains("Broken pipe"));
}

TEST_CASE("an unwritable path is refused before a run that would never end") {
    const std::string arguments = GENERATE(
        "run spin.dec --report", "run spin.dec --dump", "run spin.dec --save", "run spin.dec --trace",
        "run spin.dec --record", "run demo --screenshot", "soup -m subleq --programs 64 --log",
        "soup -m subleq --programs 64 --dump", "test s.yaml --junit");
    INFO(arguments);
    const test::Outcome outcome = run_in_shell(test::Scratch(), "exec \"$0\" " + arguments + " none/out");
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Contains("cannot write 'none/out'"));
}

TEST_CASE("a full disk leaves the earlier file whole") {
    const std::string arguments =
        GENERATE("run spin.dec --max-cycles 9 --report", "run spin.dec --max-cycles 9 --dump",
                 "run spin.dec --max-cycles 9 --save", "run demo --max-cycles 9 --screenshot",
                 "asm builtin:firmware/esi/hello.s -o", "test s.yaml --junit",
                 "soup -m subleq --programs 64 --epochs 1 --dump", "run spin.dec --max-cycles 9 --record",
                 "run spiral --population", "soup -m subleq --programs 64 --epochs 1 --log");
    INFO(arguments);
    const test::Scratch scratch;
    scratch.write("out", "good");
    const test::Outcome outcome =
        run_in_shell(scratch, "\"$0\" " + arguments + " out; status=$?; ls -A; exit $status", 16);
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Contains("cannot write 'out'"));
    CHECK_THAT(outcome.out, !Contains(".tmp"));
    CHECK(scratch.read("out") == "good");
}

TEST_CASE("asm changes none of its files unless it can write them all") {
    const test::Scratch scratch;
    scratch.write("out", "good");
    const test::Outcome outcome = run_in_shell(scratch, "\"$0\" asm esi/hello -o out --listing /dev/full");
    CHECK(outcome.status == 2);
    CHECK(scratch.read("out") == "good");
}

TEST_CASE("no output takes the place of an input, or of another output") {
    const auto [arguments, path] = GENERATE(table<std::string, std::string>({
        {"test s.yaml --junit ./s.yaml", "s.yaml"},
        {"test s.yaml --junit spin.dec", "spin.dec"},
        {"score a.sic --puzzle add --report a.sic", "a.sic"},
        {"disasm spin.dec -o link", "link"},
        {"asm a.s -o part.s", "part.s"},
        {"asm a.s -o new --listing ./new", "new"},
    }));
    INFO(arguments);
    const test::Scratch scratch;
    scratch.write("a.sic", "subleq 1 2");
    scratch.write("a.s", ".include \"part.s\"");
    scratch.write("part.s", ".word 1");
    const test::Outcome outcome = run_in_shell(scratch, "ln -s spin.dec link; \"$0\" " + arguments);
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Contains("are the same file") && Contains(path + "'"));
}

TEST_CASE("a folder for differences is tried before any case runs") {
    const test::Outcome outcome =
        run_in_shell(test::Scratch(), "\"$0\" test s.yaml --differences spin.dec/x");
    CHECK(outcome.status == 2);
    CHECK(outcome.out.empty());
    CHECK_THAT(outcome.err, Contains("cannot write in the folder 'spin.dec/x'"));
}

TEST_CASE("a listing shows a long line of many statements once") {
    std::string line;
    for (int count = 0; count < 2000; ++count) {
        line += ".word 1; ";
    }
    const test::Scratch scratch;
    scratch.write("a.s", line);
    REQUIRE(run_in_shell(scratch, "\"$0\" asm a.s -o out --listing list").status == 0);
    const std::string listing = scratch.read("list");
    CHECK(listing.find(line.substr(0, 9000)) != std::string::npos);
    CHECK(listing.size() < 10 * line.size());
}
