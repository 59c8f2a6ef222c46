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

TEST_CASE("a larger window scales the picture by a whole number, or to fit", "[threads]") {
    const bool starts_fitted = GENERATE(false, true);
    WindowedRun run({"paint.img", "--set", "devices.screen.width=200", "--set", "devices.screen.height=100",
                     "--scale", starts_fitted ? "fit" : "whole"});
    run.screen.focus_window("Minuend");
    const std::string id = run.screen.window();
    run.screen.xdotool({"windowmove", id, "0", "0", "windowsize", id, "1180", "800"});
    // The one red pixel is at the picture's corner. The scale is 5, or 5.9.
    const auto has_scale = [&](bool fitted) {
        return run.screen.comes_to_show([&](const Picture& picture) {
            const auto size = std::ranges::count(picture.pixels, red);
            return picture.width == 1180 && picture.height == 800 && size == (fitted ? 6 * 6 : 5 * 5) &&
                   pixel_at(picture, fitted ? 0 : 90, fitted ? 105 : 150) == red;
        });
    };
    CHECK(has_scale(starts_fitted));
    run.chord("z");
    CHECK(has_scale(!starts_fitted));
}

TEST_CASE("video runs on the main thread, and the guest on another", "[threads]") {
    WindowedRun run({"paint.img"});
    run.screen.focus_window("Minuend");
    const std::vector<double> before = run.process.thread_cpu_seconds();
    REQUIRE(before.size() >= 2);
    const double total = run.process.cpu_seconds();
    REQUIRE(eventually([&] { return run.process.cpu_seconds() > total + 0.3; }));
    CHECK(run.process.thread_cpu_seconds()[0] - before[0] < 0.15);

    // With the guest paused, only the thread that repaints has work to do.
    run.chord("p");
    REQUIRE(run.screen.title_comes_to_hold("paused"));
    const double paused = run.process.thread_cpu_seconds()[0];
    run.chord("h");
    CHECK(eventually([&] { return run.process.thread_cpu_seconds()[0] > paused; }));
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
