#include "tests/support/xvfb.hpp"

#include <algorithm>
#include <catch2/catch.hpp>
#include <csignal>
#include <fmt/core.h>

namespace minuend::test {

namespace {

struct Spot {
    int x;
    int y;
};

constexpr Spot slowest_speed{495, 16};
constexpr Spot timeline_start{12, 41};
constexpr Spot timeline_middle{640, 41};
constexpr Spot timeline_end{1268, 41};

/// `minuend` with a display of its own, and someone at it.
struct Seat {
    Seat(const std::vector<std::string>& arguments, const std::string& first_title)
        : process(minuend_command(arguments),
                  {.folder = scratch.folder(), .environment = screen.environment()}) {
        screen.focus_window(first_title);
    }

    void press(const std::string& key) const { screen.xdotool({"key", key}); }
    void enter(const std::string& line) const {
        screen.xdotool({"type", line});
        press("Return");
    }
    void point_at(Spot spot, std::vector<std::string> then = {}) const {
        then.insert(then.begin(), {"mousemove", "--window", screen.window(), std::to_string(spot.x),
                                   std::to_string(spot.y)});
        screen.xdotool(then);
    }
    void click(Spot spot) const { point_at(spot, {"click", "1"}); }
    void drag(Spot from, Spot to) const {
        point_at(from, {"mousedown", "1"});
        point_at(to, {"mouseup", "1"});
    }
    bool comes_to(const std::string& title) const { return screen.title_comes_to_hold(title); }

    Scratch scratch;
    Xvfb screen;
    Process process;
};

} // namespace

TEST_CASE("the window takes keys, commands and clicks", "[slow]") {
    Seat seat({"debug", "sic1/multiply", "--window"}, "debugger.*instruction 0");
    seat.press("F5");
    REQUIRE(seat.comes_to("waiting for input"));
    seat.enter("6 7");
    REQUIRE(seat.process.expect("42\n"));
    REQUIRE(seat.comes_to("waiting for input"));
    seat.press("F5");
    REQUIRE(seat.comes_to("instruction 23,"));
    seat.press("shift+F7");
    REQUIRE(seat.comes_to("instruction 22,"));
    seat.enter("goto 1");
    seat.enter("step");
    REQUIRE(seat.comes_to("instruction 2,"));

    constexpr std::uint32_t just_written = 0xD67818;
    CHECK(seat.screen.comes_to_show(
        [&](const Picture& shown) { return std::ranges::count(shown.pixels, just_written) > 200; }));

    seat.click({150, 239}); // The line that prints.
    seat.press("F5");
    CHECK(seat.comes_to("instruction 19,"));
    seat.enter("quit");
    CHECK(seat.process.wait().out == "42\n");
}

TEST_CASE("input that piles up while the host is busy takes effect in order", "[slow]") {
    Seat seat({"debug", "sic1/multiply", "--window", "-e", "input 6 7", "-e", "step"}, "instruction 1,");
    seat.process.signal(SIGSTOP);
    seat.click({150, 239});
    seat.point_at({150, 450});
    seat.press("F5");
    seat.enter("reverse-step 10");
    seat.press("F7");
    seat.press("shift+F6");
    seat.process.signal(SIGCONT);
    CHECK(seat.comes_to("instruction 9, cycle 58, part of the way through the next (10 before"));
}

TEST_CASE("the timeline goes to any moment, and the speed slider slows a run", "[slow]") {
    Seat seat({"debug", "esi/bench-bits", "--window", "-e", "step 20"}, "instruction 20,");
    seat.drag(timeline_end, timeline_start);
    CHECK(seat.comes_to("instruction 0 (20 before"));
    seat.click(timeline_middle);
    CHECK(seat.comes_to("(10 before"));

    // At full speed, it would have halted before the second key was looked at.
    seat.click(slowest_speed);
    seat.press("F5");
    REQUIRE(seat.comes_to("running"));
    seat.press("F5");
    seat.enter("goto 1000 + (instructions > 10 && instructions < 500)");
    CHECK(seat.comes_to("instruction 1,001,"));
}

TEST_CASE("a word's menu changes it, and watches it", "[slow]") {
    Seat seat({"debug", "sic1/multiply", "--window", "-e", "input 6 7", "-e", "step 2"}, "instruction 2,");
    constexpr Spot word{973, 106}; // @a
    seat.click(word);
    seat.click({word.x + 40, word.y + 93});
    seat.enter("5");
    seat.click(word);
    seat.click({word.x + 40, word.y + 45});
    seat.press("F5");
    CHECK(seat.process.expect("35\n"));
    CHECK(seat.comes_to("instruction 22,"));
}

TEST_CASE("a click near an organism selects it", "[slow]") {
    const Scratch scratch;
    const std::string program = scratch.write("idle.evo", "L:\nJMPI L\n");
    Seat seat({"debug", program, "--window", "--set", "devices.world.shape=[400, 300]", "--set",
               fmt::format("cpu.programs.other={{file: {}, at: [200, 150]}}", program)},
              "tick 0");
    seat.click({735, 268});
    seat.enter("goto 5 + id");
    CHECK(seat.comes_to("tick 6"));
}

TEST_CASE("every kind of machine has a view", "[slow]") {
    Xvfb screen;
    for (const std::string machine : {"esi", "subleq16", "rsubleq4", "xusto", "evochora"}) {
        CAPTURE(machine);
        Process debugger(minuend_command({"debug", machine, "--window", "-e", "step 3"}),
                         {.environment = screen.environment()});
        screen.focus_window("debugger.*(instruction|step|tick) 3");
        debugger.signal(SIGTERM);
        CHECK(debugger.wait().status == 128 + SIGTERM);
    }
}

TEST_CASE("Ctrl+Alt+B lends a run's window to the debugger, and the run then goes on", "[slow]") {
    Seat seat({"run", "demo", "--record", "r"}, "Minuend - demo");
    seat.press("ctrl+alt+b");
    REQUIRE(seat.comes_to("debugger"));
    const std::string first_title = seat.screen.window_title();
    seat.enter("step 5000");
    REQUIRE(eventually([&] {
        const std::string title = seat.screen.window_title();
        return title != first_title && title.find("instruction") != std::string::npos;
    }));
    seat.enter("reverse-step 700");
    REQUIRE(seat.comes_to("(700 before the present)"));
    seat.press("ctrl+alt+b");
    REQUIRE(seat.comes_to("Minuend - demo"));
    seat.press("q");
    CHECK(seat.process.wait().status == 0);
    CHECK(run_minuend({"run", "--replay", seat.scratch.path("r"), "--headless"}).status == 0);
}

} // namespace minuend::test
