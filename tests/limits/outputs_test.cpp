#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"

#include <catch2/catch.hpp>
#include <map>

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

TEST_CASE("no output takes the place of an input that no flag names") {
    const auto [arguments, path] = GENERATE(table<std::string, std::string>({
        {"run a.s --report macros.inc", "macros.inc"},
        {"run a.s --trace data.bin", "data.bin"},
        {"run spin.dec -m m.yaml --save base.yaml", "base.yaml"},
        {"run spin.dec --report spin.dec.sym", "spin.dec.sym"},
        {"run spin.dec --record spin.dec.lines", "spin.dec.lines"},
        {"run spin.dec --dump spin.c", "spin.c"},
        {"run --place a.evo --population part.evo", "part.evo"},
        {"asm a.s -o new --listing macros.inc", "macros.inc"},
        {"disasm spin.dec -o spin.dec.sym", "spin.dec.sym"},
        {"soup -m tape.yaml --epochs 1 --programs 2 --log tape-base.yaml", "tape-base.yaml"},
        {"test s.yaml --junit spin.dec.sym", "spin.dec.sym"},
        {"debug spin.dec --batch -e 'save spin.dec'", "spin.dec"},
        {"debug a.s --batch -e 'save macros.inc'", "macros.inc"},
        {"debug a.s --batch -e 'screenshot a.s'", "a.s"},
        {"debug spin.dec --batch -e 'source script'", "script"},
    }));
    INFO(arguments);
    const std::map<std::string, std::string> files{
        {"a.s", ".include \"macros.inc\"\n.incbin \"data.bin\""},
        {"macros.inc", "; nothing"},
        {"data.bin", "1234"},
        {"m.yaml", "extends: base.yaml"},
        {"base.yaml", "extends: subleq16"},
        {"tape.yaml", "extends: tape-base.yaml"},
        {"tape-base.yaml", "extends: subleq"},
        {"spin.dec", "3 3 0 0"},
        {"spin.dec.sym", "minuend-symbols 1\n0 start\n"},
        {"spin.dec.lines", "minuend-lines 1\nfile spin.c\n0 1\n3 0\n"},
        {"spin.c", "for (;;);"},
        {"a.evo", ".FILE \"part.evo\""},
        {"part.evo", "NOP"},
        {"script", "save script"}};
    const test::Scratch scratch;
    for (const auto& [name, text] : files) {
        scratch.write(name, text);
    }
    const std::string limit = arguments.starts_with("run") ? " --max-cycles 9" : "";
    const test::Outcome outcome = run_in_shell(scratch, "\"$0\" " + arguments + limit);
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.out + outcome.err, Contains("are the same file") && Contains(path + "'"));
    CHECK(scratch.read(path) == files.at(path));
}

TEST_CASE("no output takes the place of a C program's header", "[slow]") {
    const std::string arguments = GENERATE("run main.c --report", "cc main.c -o");
    const test::Scratch scratch;
    scratch.write("main.c", "#include \"my $#.h\"\nint main(void) { return RESULT; }\n");
    scratch.write("my $#.h", "#define RESULT 0\n");
    const test::Outcome outcome = run_in_shell(scratch, "\"$0\" " + arguments + " 'my $#.h'");
    CHECK_THAT(outcome.err, Contains("are the same file"));
    CHECK(scratch.read("my $#.h") == "#define RESULT 0\n");
}

TEST_CASE("the debugger may save over the snapshot that it started from, but not over its recording") {
    const test::Scratch scratch;
    CHECK(run_in_shell(scratch, R"("$0" run spin.dec --max-instructions 2 --save s &&
                                   "$0" debug --restore s --batch -e step -e 'save s' -e 'save s' &&
                                   "$0" run --restore s --max-instructions 0 --report report)")
              .status == 0);
    CHECK_THAT(scratch.read("report"), Contains("\"instructions\": 3,"));
    CHECK(run_in_shell(scratch, R"("$0" debug spin.dec --record r --batch -e 'save r')").status == 2);
    CHECK(scratch.read("r").starts_with("minuend recording"));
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
