#include "core/files.hpp"
#include "core/picture.hpp"
#include "frontend/suite/suite.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"
#include "tests/support/rig.hpp"

#include <algorithm>
#include <catch2/catch.hpp>
#include <csignal>
#include <filesystem>
#include <sys/stat.h>

using namespace minuend;
using Catch::Contains;

namespace {

/// A folder with a few programs for subleq16, and the tutorial's machine and program.
struct SuiteFolder : test::Scratch {
    SuiteFolder() {
        write("echo.dec", "-1 9 3  9 -1 6  10 10 -1  0 0");
        write("spin.dec", "3 3 0  0");
        write("wild.dec", "30000 0 0");
        for (const std::string name : {"pocket.yaml", "sketch.s"}) {
            write(name, SourceText::read(test::source_path("docs/tutorial/" + name))->text());
        }
    }

    test::Outcome run(std::vector<std::string> flags = {}) const {
        flags.insert(flags.begin(), {"test", "s.yaml"});
        return test::run_minuend(flags, {.folder = folder()});
    }

    test::Outcome run_cases(const std::string& cases, const std::vector<std::string>& flags = {}) const {
        write("s.yaml", "defaults: {machine: subleq16, program: echo.dec, input: A}\ncases:\n" + cases);
        return run(flags);
    }
};

} // namespace

TEST_CASE("a suite in version 1 of the format passes on every engine") {
    const test::Outcome outcome =
        test::run_minuend({"test", test::source_path("tests/samples/suite-1.yaml"), "--engine", "all"});
    CHECK(outcome.status == 0);
    CHECK_THAT(outcome.out, Contains("echoes [cycle]") && Contains("echoes [interp]"));
}

TEST_CASE("each kind of expectation can fail, shows both values, and is corrected by --update") {
    const auto [wrong, message, right] = GENERATE(table<std::string, std::string, std::string>({
        {"stop: limit", "stop: wanted limit, got halted", "stop: halted"},
        {"exit_code: 4", "wanted 4, got 0", "exit_code: 0"},
        {"instructions: 4", "s.yaml:3:38: instructions: wanted 4, got 3", "instructions: 3"},
        {"cycles: ", "no value yet; got 15", "cycles: 15"},
        {"output: AB", "line 1, column 2\n          wanted \"AB\"\n          got    \"A\"", "output: \"A\""},
        {"output_file: new/out", "there is no file 'new/out'", "output_file: new/out"},
        {"memory: {8: [65535, 0x42]}", "memory at 8, word 1: wanted 0x42, got 0x41", "{8: [65535, 0x41]}"},
        {"memory: {0: 131071}", "wanted 131071, got -1", "{0: -1}"},
        {"dump: {start: 18, end: 19, crc32: 1}", "got 0xD3D99E8B", "crc32: 0xD3D99E8B}"},
        {"report: {pc: 1}", "report.pc: wanted 1, got 65535", "{pc: 65535}"},
    }));
    const SuiteFolder folder;
    const test::Outcome failed = folder.run_cases("  - {name: c, expect: {" + wrong + "}} # kept\n");
    CHECK(failed.status == 1);
    CHECK_THAT(failed.out, Contains(message));
    CHECK(folder.run({"--update"}).status == 0);
    CHECK_THAT(folder.read("s.yaml"), Contains(right + "}} # kept\n"));
    CHECK(folder.run().status == 0);
}

TEST_CASE("the --update flag does not accept a fault, a hang or a missing text") {
    const auto [keys, message] = GENERATE(table<std::string, std::string>({
        {"program: wild.dec, set: [devices.ram.size=8], expect: {cycles: 1}", "the guest faulted"},
        {"program: wild.dec, set: [devices.ram.size=8], expect: {stop: halted}", "got fault"},
        {"program: spin.dec, expect: {cycles: 1}", "still running after 0.05 s"},
        {"expect: {cycles: 1, output_contains: B}", "but the output is \"A\""},
        {"input: '', expect: {output: A}", "not UTF-8"},
    }));
    const SuiteFolder folder;
    const test::Outcome outcome =
        folder.run_cases("  - {name: c, " + keys + "}\n", {"--update", "--timeout", "0.05"});
    CHECK(outcome.status == 1);
    CHECK_THAT(outcome.out, Contains(message));
    CHECK_THAT(folder.read("s.yaml"), Contains(keys));
}

TEST_CASE("the --update flag keeps CRLF and a byte-order mark") {
    const SuiteFolder folder;
    const std::string start = "\uFEFFcases:\r\n- name: c\r\n  machine: subleq16\r\n  program: echo.dec\r\n  "
                              "expect:\r\n    instructions:";
    folder.write("s.yaml", start + "\r\n");
    CHECK(folder.run({"--update"}).status == 0);
    CHECK(folder.read("s.yaml") == start + " 3\r\n");
}

TEST_CASE("the --update flag writes only below the suite, the working folder and --update-in") {
    const SuiteFolder folder;
    std::filesystem::create_directory(folder.path("work"));
    std::filesystem::create_directory_symlink("..", folder.path("work/up"));
    std::filesystem::create_symlink("../new", folder.path("work/dangling"));
    folder.write("work2/kept", "mine");
    const auto update = [&](const std::string& file, std::vector<std::string> flags = {}) {
        folder.write("suite/s.yaml", "cases: [{name: a, machine: subleq16, program: ../echo.dec, input: A, "
                                     "expect: {output_file: '" +
                                         file + "'}}]");
        flags.insert(flags.begin(), {"test", "../suite/s.yaml", "--update"});
        return test::run_minuend(flags, {.folder = folder.path("work")});
    };
    for (const std::string& file :
         {std::string("../work2/kept"), folder.path("work2/kept"), std::string("../work/up/work2/kept"),
          std::string("../work/dangling"), std::string("../new/file")}) {
        const test::Outcome outcome = update(file);
        CAPTURE(file);
        CHECK(outcome.status == 1);
        CHECK_THAT(outcome.out, Contains("not updated") && Contains("is outside the suite's folder"));
    }
    CHECK(folder.read("work2/kept") == "mine");
    CHECK_FALSE(std::filesystem::exists(folder.path("new")));

    CHECK(update("below/a").status == 0);
    CHECK(update("../work/a").status == 0);
    CHECK(update("../work2/kept", {"--update-in", "../work2"}).status == 0);
    CHECK(folder.read("suite/below/a") + folder.read("work/a") + folder.read("work2/kept") == "AAA");
}

TEST_CASE("the --update flag never writes over an input, even of a case that is not run") {
    const SuiteFolder folder;
    folder.write("other.s", ".include \"part.inc\"");
    folder.write("part.inc", ".word 0, 0, -1");
    folder.write("m.yaml", "extends: base.yaml");
    folder.write("base.yaml", "extends: subleq16");
    folder.write("in.txt", "input");
    const std::string file = GENERATE("echo.dec", "s.yaml", "in.txt", "part.inc", "base.yaml");
    const std::string cases = "  - {name: first, expect: {output_file: " + file +
                              "}}\n  - {name: second, machine: m.yaml, program: other.s, input_file: in.txt, "
                              "expect: {stop: halted}}\n";
    const test::Outcome outcome = folder.run_cases(cases, {"--update", "--only", "first"});
    CHECK(outcome.status == 1);
    CHECK_THAT(outcome.out, Contains("not updated, because '" + file + "' is an input"));
    CHECK(folder.read(file) != "A");
}

TEST_CASE("a signal ends a suite with the results so far", "[threads]") {
    const SuiteFolder folder;
    REQUIRE(mkfifo(folder.path("fifo").c_str(), 0600) == 0);
    const std::string endless = GENERATE("program: spin.dec", "input_file: fifo");
    folder.write("s.yaml", "defaults: {machine: subleq16, program: echo.dec}\ncases:\n"
                           "  - {name: quick, input: A, expect: {output: A}}\n"
                           "  - {name: endless, " +
                               endless +
                               ", expect: {stop: halted}}\n  - {name: late, expect: {stop: halted}}\n");
    test::Process process(
        test::minuend_command({"test", "s.yaml", "-j", "1", "--timeout", "9999", "--junit", "j.xml"}),
        {.folder = folder.folder()});
    REQUIRE(process.expect("quick"));
    process.signal(SIGTERM);
    const test::Outcome outcome = process.wait();
    CHECK(outcome.status == 128 + SIGTERM);
    CHECK_THAT(outcome.out, Contains("interrupted: 1 passed, 2 skipped"));
    CHECK_THAT(folder.read("j.xml"), Contains(R"(tests="3" failures="0" errors="0" skipped="2")") &&
                                         Contains(R"(<skipped message="interrupted">)"));
}

TEST_CASE("a pipe that never ends fails its case at the timeout, and one that ends is read") {
    const SuiteFolder folder;
    REQUIRE(mkfifo(folder.path("fifo").c_str(), 0600) == 0);
    const test::Outcome outcome = folder.run_cases("  - {name: a, input_file: fifo, expect: {stop: halted}}\n"
                                                   "  - {name: b, program: fifo, expect: {stop: halted}}\n"
                                                   "  - {name: c, expect: {output_file: fifo}}\n",
                                                   {"--timeout", "0.05"});
    CHECK(outcome.status == 1);
    CHECK_THAT(outcome.out,
               Contains("cannot read 'fifo'") && Contains("(--timeout)") && Contains("3 failed"));

    const test::Process writer({"sh", "-c", "printf B > fifo"}, {.folder = folder.folder()});
    CHECK(folder.run_cases("  - {name: a, input_file: fifo, expect: {output: B}}\n").status == 0);
}

TEST_CASE("a wrong screen leaves a picture of the difference") {
    const SuiteFolder folder;
    const std::string start =
        "  - {name: ../a b, machine: pocket.yaml, program: sketch.s, expect: {screen: s.png}, keys: ";
    REQUIRE(folder.run_cases(start + "[{at: 0, type: q}]}\n", {"--update"}).status == 0);
    const test::Outcome outcome = folder.run_cases(start + "[{at: 0, press: up}, {at: 500, tap: q}]}\n",
                                                   {"--engine", "cycle", "--differences", "out"});
    CHECK(outcome.status == 1);
    CHECK_THAT(outcome.out,
               Contains("1 of 3,072 pixels differ, the first at (32, 23): wanted #000000, got #00FF00"));
    const Picture difference = read_png(folder.path("out/s----a-b-cycle.diff.png"));
    CHECK(difference.pixels.at(23 * 64 + 32) == 0xFF00FF);
    CHECK(std::ranges::count(difference.pixels, 0xFF00FFU) == 1);

    const std::string blessed = folder.read("s.png");
    folder.write("s-a-cycle.got.png", blessed);
    CHECK_THAT(
        folder
            .run_cases("  - {name: a, machine: pocket.yaml, program: sketch.s, keys: [{at: 0, press: up}, "
                       "{at: 500, tap: q}], expect: {screen: s-a-cycle.got.png}}\n",
                       {"--engine", "cycle"})
            .out,
        Contains("are the same file"));
    CHECK(folder.read("s-a-cycle.got.png") == blessed);
}

TEST_CASE("a recording is input to its own program, or to a new one") {
    const SuiteFolder folder;
    REQUIRE(
        test::run_minuend({"run", "echo.dec", "--record", "r.rec"}, {.folder = folder.folder(), .input = "Z"})
            .status == 0);
    folder.write("twice.dec", "-1 12 3  12 -1 6  12 -1 9  13 13 -1  0 0");
    folder.write("s.yaml", "defaults: {replay: r.rec}\ncases:\n"
                           "  - {name: own, expect: {output: Z, stop: halted}}\n"
                           "  - {name: new, program: twice.dec, expect: {output: ZZ, stop: halted}}\n");
    const test::Outcome outcome = folder.run({"--engine", "all"});
    INFO(outcome.out << outcome.err);
    CHECK(outcome.status == 0);
}

TEST_CASE("cases run in parallel and report in order, and names stay text in JUnit XML", "[threads]") {
    const SuiteFolder folder;
    const test::Outcome outcome = folder.run_cases(
        "  - {name: slow, program: spin.dec, max_instructions: 300_000, expect: {stop: limit}}\n"
        "  - {name: \"<a> & \\\"b\\\"\\x01\", expect: {output: \"]]>\"}}\n"
        "  - {name: broken, program: none.dec, expect: {cycles: 1}}\n"
        "  - {name: elsewhere, engines: [interp], expect: {cycles: 1}}\n",
        {"--jobs", "4", "--engine", "cycle", "--junit", "r.xml"});
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.out, Catch::StartsWith("ok      s.yaml: slow [cycle]\nFAILED ") &&
                                Catch::EndsWith("\n1 passed, 1 failed, 1 could not be run, 1 skipped\n"));
    CHECK_THAT(folder.read("r.xml"), Contains(R"(tests="4" failures="1" errors="1" skipped="1")") &&
                                         Contains("name=\"&#60;a&#62; &#38; &#34;b&#34;\uFFFD [cycle]\"") &&
                                         !Contains("]]>"));
}

TEST_CASE("a run that would check nothing, or could not report, is an error") {
    const auto [flags, message] = GENERATE(table<std::vector<std::string>, std::string>({
        {{"--only", "zebra"}, "no case has 'zebra'"},
        {{"--engine", "cylce"}, "did you mean 'cycle'?"},
        {{"--engine", "cycle"}, "every case was skipped"},
        {{"--junit", "none/r.xml"}, "cannot write 'none/r.xml'"},
    }));
    const test::Outcome outcome =
        SuiteFolder().run_cases("  - {name: c, engines: [interp], expect: {cycles: 15}}\n", flags);
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Contains(message));
}

TEST_CASE("a wrong suite is refused with the location of the error") {
    const auto [keys, message] = GENERATE(table<std::string, std::string>({
        {"expect: {}", "expects nothing"},
        {"expect: {cycels: 1}", "did you mean 'cycles'?"},
        {"expect: {memory: {0: [x]}}", "not a number"},
        {"expect: {screen: }", "a file name"},
        {"expect: {dump: {end: 4}}", "missing key 'crc32'"},
        {"expect: {cycles: 1}, machine: sic2", "did you mean 'sic1'?"},
        {"expect: {cycles: 1}, input: a, input_file: b", "not both"},
        {"expect: {cycles: 1}, input: a, replay: b", "holds all the input"},
        {"expect: {cycles: 1}, keys: [{at: 1, tap: entr}]", "did you mean 'enter'?"},
        {"expect: {cycles: 1}, keys: [{at: 1}]", "exactly one of"},
        {"expect: {cycles: 1}, keys: [{at: 2, tap: a}, {at: 1, tap: a}]", "order of time"},
        {"expect: {cycles: 1}}, {name: c, expect: {cycles: 1}", "same name"},
    }));
    const Source source =
        SourceText::from_bytes("s", "defaults: {machine: esi}\ncases: [{name: c, " + keys + "}]\n");
    CHECK_THROWS_WITH(suite::parse_suite(test::registry(), source), Contains("s:2:") && Contains(message));
}
