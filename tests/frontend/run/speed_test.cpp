#include "frontend/run/pacer.hpp"
#include "tests/frontend/run/run_folder.hpp"

#include <catch2/catch.hpp>
#include <csignal>

// A busy host can only slow a run down, so the timed cases check only that a run is never early.

namespace minuend::test {
namespace {

using namespace std::chrono_literals;

double seconds_since(Pacer::Clock::time_point start) {
    return std::chrono::duration<double>(Pacer::Clock::now() - start).count();
}

TEST_CASE("the pacer spaces short slices evenly, and makes up for no pause") {
    Pacer pacer("1/2", 1000);
    REQUIRE(pacer.slice_cycles() == 2);
    const Pacer::Clock::time_point start = Pacer::Clock::now();
    const auto due_after = [&](std::uint64_t cycles, Pacer::Clock::duration slice_start) {
        pacer.account(cycles, start + slice_start, {});
        return std::chrono::round<std::chrono::microseconds>(pacer.next_slice() - start);
    };
    CHECK(due_after(2, 0ms) == 4ms);
    CHECK(due_after(2, 5ms) == 8ms);  // A late wake-up does not add up.
    CHECK(due_after(7, 8ms) == 22ms); // An instruction may overshoot the slice.
    CHECK(due_after(2, 900ms) == 904ms);

    pacer.toggle();
    CHECK(pacer.slice_cycles() == unlimited);
    CHECK(pacer.next_slice() < start);
}

TEST_CASE("the pacer scales a sleep, but does not wait twice for an idle loop") {
    Pacer pacer("4", 1000);
    const Pacer::Clock::time_point start = Pacer::Clock::now();
    pacer.account(4'000'000, start, {});
    CHECK(pacer.scale_rest(start + 4000s) < start + 500s);
    CHECK(pacer.scale_rest(start + 8000s) > start + 1999s);
    CHECK(pacer.scale_rest(start + 8000s) < start + 2500s);
}

TEST_CASE("the --speed flag holds a headless run back, without busy waiting") {
    const RunFolder folder;
    const auto start = Pacer::Clock::now();
    const Outcome outcome =
        folder.run({"echo.img", "--set", "clock_rate=1000", "--speed", "2.5", "--max-cycles", "1500"});
    CHECK(outcome.status == 0);
    CHECK(seconds_since(start) > 0.58);

    Process process = folder.start({"echo.img", "--speed", "1/1_000_000"}, {.input = std::string(1000, 'a')});
    REQUIRE(process.expect(">"));
    CHECK(process.cpu_seconds_beside(0.2) < 0.1);
    CHECK(process.out().size() < 1000); // Waiting input does not hurry it.
}

TEST_CASE("a paced run does not catch up after it was suspended") {
    const RunFolder folder;
    folder.write("dots.dec", "6 -1 3  7 7 0  46 0");
    Process process = folder.start({"dots.dec", "--set", "clock_rate=1000", "--speed", "1"});
    REQUIRE(process.expect("."));
    process.signal(SIGSTOP);
    eventually([] { return false; }, 500ms);
    const std::size_t before = process.out().size();
    const auto start = Pacer::Clock::now();
    process.signal(SIGCONT);
    REQUIRE(eventually([&] { return process.out().size() >= before + 40; }));
    CHECK(seconds_since(start) > 0.3); // A dot takes ten cycles.
}

TEST_CASE("the --speed flag changes no result under the virtual clock") {
    const RunFolder folder;
    const std::string engine = GENERATE("cycle", "interp", "");
    for (const std::string speed : {"", "0.05"}) {
        std::vector<std::string> arguments{"demo",      "--clock",          "virtual",
                                           "--type",    "2{wait 300_000} ", "--max-cycles",
                                           "6_000_001", "--save",           "state" + speed};
        for (const auto& [flag, value] : {std::pair{"--speed", speed}, {"--engine", engine}}) {
            if (!value.empty()) {
                arguments.insert(arguments.end(), {flag, value});
            }
        }
        REQUIRE(folder.run(arguments).status == 0);
    }
    CHECK(folder.read("state") == folder.read("state0.05"));
}

TEST_CASE("a host that cannot keep up says so once", "[slow]") {
    const RunFolder folder;
    Process process = folder.start({"echo.img", "--speed", "1e6"});
    const std::string warning = "cannot keep up";
    REQUIRE(process.expect_error(warning));
    const double warned = process.cpu_seconds();
    REQUIRE(eventually([&] { return process.cpu_seconds() > warned + 1.2; }));
    CHECK(process.err().find(warning) == process.err().rfind(warning));
}

TEST_CASE("a speed must be above 0, and may be as extreme as it likes") {
    const RunFolder folder;
    for (const std::string speed : {"0", "-1", "1/0", "-1/-2", "fast", "1/", "1e300/1e-300"}) {
        const Outcome outcome = folder.run({"echo.img", "--speed", speed});
        CHECK(outcome.status == 2);
        CHECK_THAT(outcome.err, Catch::Contains("--speed: "));
    }
    CHECK(folder.run({"echo.img", "--speed", "1e300"}, {.input = "q"}).status == 7);
    Process process = folder.start({"echo.img", "--speed", "1e-300"});
    REQUIRE(process.expect_error("running on esi"));
    process.signal(SIGINT);
    CHECK(process.wait().status == 130);
}

TEST_CASE("a key switches between the chosen speed and full speed", "[threads]") {
    WindowedRun run({"paint.img", "--input-mode", "keys", "--speed", "1e-12"});
    run.screen.focus_window("Minuend.*1e-12 times the clock rate");
    run.press("b");
    REQUIRE(run.chord_says("1", "slot 1"));
    CHECK(run.process.out().empty());
    REQUIRE(run.chord_says("m", "full speed"));
    REQUIRE(run.process.expect("\x05\xfb"));
    REQUIRE(run.chord_says("m", "1e-12 times"));
    run.press("q");
    REQUIRE(run.chord_says("1", "slot 1"));
    run.chord("m");
    CHECK(run.process.wait().status == 7);
}

} // namespace
} // namespace minuend::test
