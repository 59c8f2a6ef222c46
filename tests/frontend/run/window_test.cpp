#include "core/files.hpp"
#include "tests/frontend/run/workplace.hpp"
#include "tests/support/xvfb.hpp"

#include <catch2/catch.hpp>
#include <csignal>
#include <thread>

using namespace minuend;
using namespace minuend::test;

namespace {

constexpr std::uint32_t red = 0xFF0000;
constexpr std::uint32_t green = 0x00FF00;

/// `minuend run` with a display of its own.
struct Desk {
    explicit Desk(const std::vector<std::string>& arguments, bool repeats_keys = false)
        : screen(repeats_keys), process(place.start(arguments, {.environment = screen.environment()})) {}

    void press(const std::string& key) const { screen.xdotool({"key", key}); }

    Xvfb screen;
    Workplace place;
    Process process;
};

} // namespace

TEST_CASE("input is text until the guest draws, and then the window's scancodes", "[threads]") {
    Desk desk({"echo.img", "--record", "run.rec"});
    desk.process.send("a");
    REQUIRE(desk.process.expect(">a"));
    CHECK_FALSE(desk.screen.has_window("Minuend"));

    desk.process.send("!");
    desk.screen.focus_window("Minuend - echo.img on esi");
    desk.process.send("z");
    CHECK(desk.screen.comes_to_show(0, 0, red));
    CHECK(desk.screen.window_picture().width == 800);
    desk.press("shift+a");
    CHECK(desk.screen.comes_to_show(799, 511, green));
    desk.press("q");
    const Outcome outcome = desk.process.wait();
    CHECK(outcome.status == 7);
    CHECK_THAT(outcome.out, Catch::Matches(">a!\xe1\x04(\xfc\x1f|\x1f\xfc)\x14"));

    const Outcome replay = desk.place.run({"--replay", "run.rec"});
    CHECK(replay.out == outcome.out);
    CHECK(replay.status == 7);
}

TEST_CASE("with no arguments the demo boots, answers the keyboard and quits", "[threads][slow]") {
    constexpr std::uint32_t chosen = 0xFFB733;
    Desk desk({});
    desk.screen.focus_window("Minuend - demo");
    CHECK(desk.screen.comes_to_show(44, 260, chosen));
    desk.press("Down");
    CHECK(desk.screen.comes_to_show(44, 304, chosen));
    desk.press("q");
    CHECK(desk.process.wait().status == 0);
}

TEST_CASE("a held key does not repeat, and losing focus releases it", "[threads]") {
    Desk desk({"paint.img"}, true);
    desk.screen.focus_window("Minuend");
    desk.screen.xdotool({"keydown", "b"});
    REQUIRE(desk.process.expect("\x05"));
    // The key is held for twice the server's delay. Any repeats then arrive before the next key does.
    std::this_thread::sleep_for(std::chrono::milliseconds(400));
    desk.screen.xdotool({"key", "c"});
    REQUIRE(desk.process.expect("\xfa"));
    CHECK(desk.process.out() == ">\x05\x06\xfa");

    Process other =
        desk.place.start({"echo.img", "--input-mode", "keys"}, {.environment = desk.screen.environment()});
    desk.screen.focus_window("echo.img");
    CHECK(desk.process.expect("\xfb"));
}

TEST_CASE("a larger window shows whole pixels, in its middle", "[threads]") {
    Desk desk({"paint.img", "--set", "devices.screen.width=200", "--set", "devices.screen.height=100"});
    desk.screen.focus_window("Minuend");
    desk.screen.xdotool(
        {"windowmove", desk.screen.window(), "0", "0", "windowsize", desk.screen.window(), "1100", "600"});
    REQUIRE(desk.screen.comes_to_show(54, 54, red));
    CHECK(desk.screen.comes_to_show([](const Picture& picture) {
        return std::ranges::count(picture.pixels, red) == 5 * 5 &&
               std::ranges::count(picture.pixels, 0) == 1100 * 600 - 5 * 5;
    }));
}

TEST_CASE("hotkeys pause, save, restore and take a screenshot", "[threads]") {
    Desk desk({"paint.img", "--report", "report.json"});
    desk.screen.focus_window("Minuend");
    CHECK(desk.screen.title_comes_to_hold("instructions/s"));
    desk.press("F9");
    CHECK(desk.process.expect_error("cannot read 'minuend.snapshot'"));
    desk.press("F5");
    REQUIRE(desk.process.expect_error("saved minuend.snapshot"));

    desk.press("F8");
    REQUIRE(desk.screen.title_comes_to_hold("paused"));
    desk.press("a");
    desk.press("F12");
    REQUIRE(desk.process.expect_error("minuend-1.png"));
    CHECK(desk.process.out() == ">");
    const Picture saved = read_png(desk.place.path("minuend-1.png"));
    CHECK(desk.screen.comes_to_show([&](const Picture& shown) { return shown == saved; }));
    desk.press("F8");
    CHECK(desk.process.expect("\x04\xfc"));
    CHECK(desk.screen.comes_to_show(799, 511, green));

    desk.press("F9");
    CHECK(desk.screen.comes_to_show(799, 511, 0));
    desk.press("shift+F5");
    CHECK(desk.process.expect("\xe1\x3e"));
    desk.process.signal(SIGINT);
    CHECK(desk.process.wait().status == 130);
    CHECK(desk.place.report()["stop"] == "interrupted");
}

TEST_CASE("a flag keeps input as text, from the window too", "[threads]") {
    Desk desk({"paint.img", "--input-mode", "text"});
    desk.screen.focus_window("Minuend");
    desk.process.send("x");
    REQUIRE(desk.process.expect("x"));
    desk.screen.xdotool({"key", "shift+h", "Return", "q"});
    CHECK(desk.process.wait().out == ">xH\nq");
}

TEST_CASE("the last picture of a quick run can be held", "[threads]") {
    Desk desk({"paint.img", "--type", "aq", "--hold"});
    desk.screen.focus_window("Minuend.*stopped");
    CHECK(desk.screen.comes_to_show(799, 511, green));
    desk.process.signal(SIGINT);
    CHECK(desk.process.wait().status == 7);
}

TEST_CASE("with no display a guest that draws runs on, and the user is told") {
    const Workplace place;
    Process process = place.start({"paint.img"});
    CHECK(process.expect_error("there is no display"));
    process.send("q");
    CHECK(process.wait().status == 7);
}
