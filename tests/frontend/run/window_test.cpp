#include "core/files.hpp"
#include "tests/frontend/run/run_folder.hpp"

#include <catch2/catch.hpp>
#include <csignal>
#include <thread>

using namespace minuend;
using namespace minuend::test;

namespace {

constexpr std::uint32_t red = 0xFF0000;
constexpr std::uint32_t green = 0x00FF00;

} // namespace

TEST_CASE("input is text until the guest draws, and then the window's scancodes", "[threads]") {
    WindowedRun run({"echo.img", "--record", "run.rec"});
    run.process.send("a");
    REQUIRE(run.process.expect(">a"));
    CHECK_FALSE(run.screen.has_window("Minuend"));

    run.process.send("!");
    run.screen.focus_window("Minuend - echo.img on esi");
    run.process.send("z");
    CHECK(run.screen.comes_to_show(0, 0, red));
    CHECK(run.screen.window_picture().width == 800);
    run.press("shift+a");
    CHECK(run.screen.comes_to_show(799, 511, green));
    run.press("q");
    const Outcome outcome = run.process.wait();
    CHECK(outcome.status == 7);
    CHECK_THAT(outcome.out, Catch::Matches(">a!\xe1\x04(\xfc\x1f|\x1f\xfc)\x14"));

    const Outcome replay = run.folder.run({"--replay", "run.rec"});
    CHECK(replay.out == outcome.out);
    CHECK(replay.status == 7);
}

TEST_CASE("with no arguments the demo boots, answers the keyboard and quits", "[threads][slow]") {
    constexpr std::uint32_t chosen = 0xFFB733;
    WindowedRun run({});
    run.screen.focus_window("Minuend - demo");
    CHECK(run.screen.comes_to_show(44, 260, chosen));
    run.press("Down");
    CHECK(run.screen.comes_to_show(44, 304, chosen));
    run.press("q");
    CHECK(run.process.wait().status == 0);
}

TEST_CASE("a held key does not repeat, and losing focus releases it", "[threads]") {
    WindowedRun run({"paint.img"}, true);
    run.screen.focus_window("Minuend");
    run.screen.xdotool({"keydown", "b"});
    REQUIRE(run.process.expect("\x05"));
    // The key is held for twice the server's delay. Any repeats then arrive before the next key does.
    std::this_thread::sleep_for(std::chrono::milliseconds(400));
    run.screen.xdotool({"key", "c"});
    REQUIRE(run.process.expect("\xfa"));
    CHECK(run.process.out() == ">\x05\x06\xfa");

    Process other =
        run.folder.start({"echo.img", "--input-mode", "keys"}, {.environment = run.screen.environment()});
    run.screen.focus_window("echo.img");
    CHECK(run.process.expect("\xfb"));
}

TEST_CASE("a larger window shows whole pixels, in its middle", "[threads]") {
    WindowedRun run({"paint.img", "--set", "devices.screen.width=200", "--set", "devices.screen.height=100"});
    run.screen.focus_window("Minuend");
    run.screen.xdotool(
        {"windowmove", run.screen.window(), "0", "0", "windowsize", run.screen.window(), "1100", "600"});
    REQUIRE(run.screen.comes_to_show(54, 54, red));
    CHECK(run.screen.comes_to_show([](const Picture& picture) {
        return std::ranges::count(picture.pixels, red) == 5 * 5 &&
               std::ranges::count(picture.pixels, 0) == 1100 * 600 - 5 * 5;
    }));
}

TEST_CASE("hotkeys pause, save, restore and take a screenshot", "[threads]") {
    WindowedRun run({"paint.img", "--report", "report.json"});
    run.screen.focus_window("Minuend");
    CHECK(run.screen.title_comes_to_hold("instructions/s"));
    run.press("F9");
    CHECK(run.process.expect_error("cannot read 'minuend.snapshot'"));
    run.press("F5");
    REQUIRE(run.process.expect_error("saved minuend.snapshot"));

    run.press("F8");
    REQUIRE(run.screen.title_comes_to_hold("paused"));
    run.press("a");
    run.press("F12");
    REQUIRE(run.process.expect_error("minuend-1.png"));
    CHECK(run.process.out() == ">");
    const Picture saved = read_png(run.folder.path("minuend-1.png"));
    CHECK(run.screen.comes_to_show([&](const Picture& shown) { return shown == saved; }));
    run.press("F8");
    CHECK(run.process.expect("\x04\xfc"));
    CHECK(run.screen.comes_to_show(799, 511, green));

    run.press("F9");
    CHECK(run.screen.comes_to_show(799, 511, 0));
    run.press("shift+F5");
    CHECK(run.process.expect("\xe1\x3e"));
    run.process.signal(SIGINT);
    CHECK(run.process.wait().status == 130);
    CHECK(run.folder.report()["stop"] == "interrupted");
}

TEST_CASE("a flag keeps input as text, from the window too", "[threads]") {
    WindowedRun run({"paint.img", "--input-mode", "text"});
    run.screen.focus_window("Minuend");
    run.process.send("x");
    REQUIRE(run.process.expect("x"));
    run.screen.xdotool({"key", "shift+h", "Return", "q"});
    CHECK(run.process.wait().out == ">xH\nq");
}

TEST_CASE("the last picture of a quick run can be held", "[threads]") {
    WindowedRun run({"paint.img", "--type", "aq", "--hold"});
    run.screen.focus_window("Minuend.*stopped");
    CHECK(run.screen.comes_to_show(799, 511, green));
    run.process.signal(SIGINT);
    CHECK(run.process.wait().status == 7);
}

TEST_CASE("with no display a guest that draws runs on, and the user is told") {
    const RunFolder folder;
    Process process = folder.start({"paint.img"});
    CHECK(process.expect_error("there is no display"));
    process.send("q");
    CHECK(process.wait().status == 7);
}
