#include "core/picture.hpp"
#include "tests/frontend/run/run_folder.hpp"

#include <catch2/catch.hpp>
#include <csignal>
#include <fcntl.h>
#include <filesystem>
#include <random>
#include <thread>

using namespace minuend;
using namespace minuend::test;
using Catch::Contains;

namespace {

/// Whether the process has a file in `folder` open, and has written to it.
bool is_writing_into(const Process& process, const std::string& folder) {
    namespace fs = std::filesystem;
    std::error_code error;
    for (fs::directory_iterator entry("/proc/" + std::to_string(process.id()) + "/fd", error);
         !error && entry != fs::directory_iterator(); entry.increment(error)) {
        if (fs::read_symlink(*entry, error).string().starts_with(folder) &&
            fs::file_size(*entry, error) > 0) {
            return !error;
        }
    }
    return false;
}

} // namespace

TEST_CASE("a run gives the guest stdout and the exit status, and writes its outputs") {
    const RunFolder folder;
    const Outcome outcome =
        folder.run({"echo.img", "--report", "report.json", "--screenshot", "screen.png", "--dump", "dump",
                    "--range", "0x5E700000:0x5E700004", "--trace", "trace"},
                   {.input = "\xff!q"});
    CHECK(outcome.status == 7);
    CHECK(outcome.out == ">\xff!q");
    CHECK_THAT(outcome.err, Contains("running on esi"));
    const auto report = folder.report();
    CHECK(report["stop"] == "halted");
    CHECK(report["exit_code"] == 7);
    CHECK(folder.read("dump") == image_of_words({0xFF0000}));
    CHECK(read_png(folder.path("screen.png")).pixels.at(0) == 0xFF0000);
    CHECK(report["instructions"] == std::ranges::count(folder.read("trace"), '\n'));
}

TEST_CASE("a fault names its place by the symbols beside the image, and outputs are still written") {
    const RunFolder folder;
    folder.write("echo.img.sym", "minuend-symbols 1\n0x800 main\n");
    const Outcome outcome =
        folder.run({"echo.img", "--report", "report.json", "--save", "saved"}, {.input = "f"});
    CHECK(outcome.status == 3);
    CHECK_THAT(outcome.err, Contains("main+0x") && Contains("0x70000000"));
    CHECK(folder.report()["stop"] == "fault");
    CHECK_THAT(folder.run({"--restore", "saved"}).err, Contains("main+0x"));
}

TEST_CASE("bad usage gets one line that names the cause, before the guest runs") {
    using Row = std::pair<std::vector<std::string>, std::string>;
    const RunFolder folder;
    for (const auto& [arguments, message] :
         std::vector<Row>{{{"missing.img"}, "'missing.img': No such file"},
                          {{"dem"}, "did you mean 'demo'"},
                          {{"echo.img", "--headles"}, "did you mean '--headless'"},
                          {{"echo.img", "extra"}, "unexpected argument 'extra'"},
                          {{"echo.img", "--max-cycles", "010"}, "--max-cycles: "},
                          {{"echo.img", "--clock", "virtul"}, "did you mean 'virtual'"},
                          {{"echo.img", "--input", "missing"}, "'missing'"},
                          {{"echo.img", "--report", "no/folder"}, "'no/folder'"},
                          {{"echo.img", "--record", "no/folder"}, "'no/folder'"},
                          {{"echo.img", "--dump", "./echo.img"}, "the program and --dump are the same file"},
                          {{"echo.img", "--dump", "d", "--save", "d"}, "--dump and --save are the same file"},
                          {{"echo.img", "--range", "0:4"}, "--range needs --dump"},
                          {{"echo.img", "--dump", "d", "--range", "8:4"}, "ends before it starts"},
                          {{"cat.dec", "--dump", "d", "--range", "0:0x20001"}, "past the end of memory"},
                          {{"cat.dec", "--screenshot", "s.png"}, "subleq16 has no screen"},
                          {{"cat.dec", "--type", "a"}, "subleq16 has no keyboard"},
                          {{"--restore", "echo.img"}, "'echo.img' is not a Minuend snapshot"},
                          {{"--replay", "echo.img"}, "'echo.img' is not a Minuend recording"}}) {
        const Outcome outcome = folder.run(arguments);
        CHECK_THAT(outcome.err, Contains(message));
        CHECK(std::ranges::count(outcome.err, '\n') == 1);
        CHECK(outcome.status == 2);
        CHECK(outcome.out.empty());
    }
}

TEST_CASE("built-in programs run by name, unless a file has that name") {
    const RunFolder folder;
    CHECK_THAT(folder.run({"--list"}).out, Contains("esi/demo") && Contains("xusto/quine"));
    CHECK(folder.run({"--max-instructions", "10", "--report", "report.json"}).status == 0);
    CHECK(folder.report()["machine"] == "esi");
    CHECK(folder.run({"xusto/quine", "--report", "report.json"}).status == 0);
    CHECK(folder.report()["machine"] == "xusto");
    folder.write("demo", echo_guest());
    CHECK(folder.run({"demo"}, {.input = "q"}).status == 7);
}

TEST_CASE("a terminal is told of a halt only if there was nothing else to see") {
    const RunFolder folder;
    CHECK_THAT(folder.run({"rsubleq4"}, {.terminal = true}).out, Contains("halted after"));
    CHECK_THAT(folder.run({"esi/hello"}, {.terminal = true}).out, !Contains("halted"));
    CHECK(folder.run({"rsubleq4"}).err.empty());
}

TEST_CASE("text can be typed as scancodes without a window") {
    const RunFolder folder;
    CHECK(folder.run({"echo.img", "--type", "B{left}q"}).out == ">\xe1\x05\xfb\x1f\x50\xb0\x14");
    CHECK(folder.run({"echo.img", "--input-mode", "keys"}, {.input = "bq"}).out == ">\x05\xfb\x14");
    CHECK(folder.run({"echo.img", "--type", "b{wait 9000}q", "--max-instructions", "9000"}).out ==
          ">\x05\xfb");
}

TEST_CASE("a terminal is raw during a run, and as it was however the run ends") {
    const RunFolder folder;
    Process process = folder.start({"echo.img", "-q", "--report", "report.json"}, {.terminal = true});
    REQUIRE(eventually([&] { return process.terminal_is_raw(); }));
    process.send("x");
    REQUIRE(process.expect(">x"));

    SECTION("at a halt") {
        process.send("q");
        CHECK(process.wait().out == ">xq");
    }
    SECTION("at a fault") {
        process.send("f");
        CHECK(process.wait().status == 3);
    }
    SECTION("on Ctrl-C") {
        process.send("\x03");
        CHECK(process.wait().status == 130);
        CHECK(folder.report()["stop"] == "interrupted");
    }
    SECTION("on a signal that kills") {
        process.signal(SIGQUIT);
        CHECK(process.wait().status == -SIGQUIT);
    }
    SECTION("while it is suspended") {
        process.send("\x1a");
        CHECK(eventually([&] { return !process.terminal_is_raw(); }));
        CHECK(eventually([&] {
            process.signal(SIGCONT);
            return process.terminal_is_raw();
        }));
        process.signal(SIGTERM);
        CHECK(process.wait().status == 143);
    }
    CHECK_FALSE(process.terminal_is_raw());
}

TEST_CASE("a guest that blocks for input takes no CPU time, and Ctrl-D or Ctrl-C ends it") {
    const RunFolder folder;
    Process process = folder.start({"cat.dec", "--input-mode", "text"}, {.terminal = true});
    REQUIRE(process.expect(">"));
    REQUIRE(eventually([&] { return process.is_asleep(); }));
    CHECK(process.cpu_seconds_beside(0.2) < 0.05);
    process.send("a");
    REQUIRE(process.expect("a"));
    const bool by_ctrl_d = GENERATE(true, false);
    process.send(by_ctrl_d ? "\x04" : "\x03");
    CHECK(process.wait().status == (by_ctrl_d ? 0 : 130));
}

TEST_CASE("a guest's sleep takes real time only on the host's clock, and Ctrl-C breaks it off") {
    const RunFolder folder;
    folder.write("sleep.xs2", "1[ff*f*f*l2[H\n");
    CHECK(folder.run({"sleep.xs2", "--clock", "virtual"}).out == "12");
    Process process = folder.start({"sleep.xs2"});
    REQUIRE(process.expect("1"));
    process.send("input that it does not want");
    REQUIRE(eventually([&] { return process.is_asleep(); }));
    CHECK(process.cpu_seconds_beside(0.2) < 0.05);
    process.signal(SIGINT);
    CHECK(process.wait().out == "1");
}

TEST_CASE("the terminal edits lines for a guest that blocks") {
    const RunFolder folder;
    Process process = folder.start({"cat.dec"}, {.terminal = true});
    REQUIRE(process.expect(">"));
    process.send("ax\x7f"
                 "b\n");
    CHECK(process.expect("\r\nab\r\n"));
}

TEST_CASE("a closed pipe or a full disk is an error that loses nothing else") {
    const RunFolder folder;
    Process process = folder.start({"echo.img", "--report", "report.json"});
    process.close_output();
    process.send("x");
    const Outcome piped = process.wait();
    CHECK(piped.status == 2);
    CHECK_THAT(piped.err, Contains("cannot write to stdout"));
    CHECK(folder.report()["stop"] == "interrupted");

    folder.write("dump", "earlier");
    const Outcome full =
        folder.run({"cat.dec", "--dump", "dump", "--report", "report.json"}, {.max_file_bytes = 4096});
    CHECK(full.status == 2);
    CHECK_THAT(full.err, Contains("'dump'"));
    CHECK(folder.read("dump") == "earlier");
    CHECK(folder.report()["stop"] == "halted");
}

TEST_CASE("Ctrl-C ends a run whose output nobody reads") {
    const RunFolder folder;
    folder.write("flood.dec", "6 -1 3  7 7 0  46 0");
    Process process = folder.start({"flood.dec", "--report", "report.json"});
    REQUIRE(process.expect("."));
    REQUIRE(eventually([&] { return process.is_asleep(); })); // on the full pipe
    process.signal(SIGINT);
    REQUIRE(eventually([&] { return !process.is_running(); }));
    CHECK(folder.report()["stop"] == "interrupted");
}

TEST_CASE("a restored run goes on with its clock and its input, and counts from power-on") {
    const RunFolder folder;
    folder.write("input", "abcdeghijklmnopq");
    const bool typed = GENERATE(false, true);
    const auto run_to = [&](const std::string& limit, const std::string& file) {
        return folder.run({"echo.img", typed ? "--type" : "--input", typed ? "aB{wait 300}cq" : "input",
                           "--clock", "virtual", "--max-instructions", limit, "--save", file, "--report",
                           "whole.json"});
    };
    const Outcome first = run_to("250", "half");
    const Outcome whole = run_to("100000", "whole");
    const Outcome second = folder.run({"--restore", "half", "--save", "rest", "--report", "rest.json"});
    CHECK(first.out.size() > 2);
    CHECK(first.out + second.out == whole.out);
    CHECK(folder.read("rest") == folder.read("whole"));
    CHECK(folder.report("rest.json") == folder.report("whole.json"));

    CHECK(folder.run({"--restore", "half", "--max-instructions", "250"}).out.empty());
    CHECK_THAT(folder.run({"--restore", "half", "-m", "sic1"}).err, Contains("made on esi, not on sic1"));
    if (!typed) {
        CHECK(folder.run({"--restore", "half", "--input", "input"}).out == second.out);
        folder.write("other", "zq");
        CHECK_THAT(folder.run({"--restore", "half", "--input", "other"}).out, Catch::EndsWith("zq"));
    }
}

TEST_CASE("killing the process during a save leaves the earlier file whole, and no other") {
    const RunFolder folder;
    std::mt19937_64 random(1);
    std::vector<std::uint64_t> noise(2 << 20);
    std::ranges::generate(noise, random);
    folder.write("big.img", {reinterpret_cast<const char*>(noise.data()), noise.size() * 8});
    folder.write("saves/run", "");
    REQUIRE(folder.run({"echo.img", "--max-instructions", "9", "--save", "saves/run"}).status == 0);
    const std::string earlier = folder.read("saves/run");

    // If the kill comes after the save, the new file must be valid instead.
    bool caught = false;
    for (int attempt = 0; attempt < 20 && !caught; ++attempt) {
        folder.write("saves/run", earlier);
        Process process = folder.start({"big.img", "--max-instructions", "0", "--save", "saves/run"});
        while (process.is_running() && !is_writing_into(process, folder.path("saves/"))) {
            std::this_thread::sleep_for(std::chrono::microseconds(200));
        }
        process.signal(SIGKILL);
        caught = process.wait().status == -SIGKILL && folder.read("saves/run") == earlier;
        REQUIRE(folder.run({"--restore", "saves/run", "--max-instructions", "0"}).status == 0);
    }
    CHECK(caught);
    // Without O_TMPFILE, the temporary file stays until the next save removes it.
    if (!Descriptor(open(folder.folder().c_str(), O_TMPFILE | O_WRONLY, 0600))) {
        REQUIRE(folder.run({"echo.img", "--max-instructions", "9", "--save", "saves/run"}).status == 0);
    }
    const std::filesystem::directory_iterator files(folder.path("saves"));
    CHECK(std::distance(begin(files), end(files)) == 1);
}

TEST_CASE("a live run replays to the same end, even if it was killed") {
    const RunFolder folder;
    const std::string program = GENERATE("echo.img", "cat.dec");
    const int ending = GENERATE(0, SIGINT, SIGKILL);
    CAPTURE(program, ending);
    Process process = folder.start({program, "--record", "run.rec", "--report", "live.json"});
    for (const char* text : {"ab", "c"}) {
        process.send(text);
        REQUIRE(process.expect(text));
    }
    if (ending == 0) {
        process.send("f");
        process.end_input();
    }
    process.signal(ending);
    const Outcome live = process.wait();

    const Outcome replay =
        folder.run({"--replay", "run.rec", "--engine", "cycle", "--report", "replay.json"});
    CHECK(replay.out == live.out);
    CHECK(replay.status == (ending == 0 ? live.status : 0));
    if (ending != SIGKILL) {
        CHECK(folder.report("replay.json")["cycles"] == folder.report("live.json")["cycles"]);
    }
    CHECK(folder.run({program, "--replay", "run.rec"}).out == live.out);
}
