#include "tests/support/xvfb.hpp"

#include <algorithm>
#include <catch2/catch.hpp>
#include <csignal>
#include <fmt/core.h>

namespace minuend::test {

namespace {

struct Point {
    int x;
    int y;
};

constexpr Point slowest_speed{495, 16};
constexpr Point timeline_start{12, 41};
constexpr Point timeline_middle{640, 41};
constexpr Point timeline_end{1268, 41};

/// Runs `minuend` on a display of its own, and sends it keys and clicks.
struct WindowFixture {
    WindowFixture(const std::vector<std::string>& arguments, const std::string& first_title)
        : process(minuend_command(arguments),
                  {.folder = scratch.folder(), .environment = screen.environment()}) {
        screen.focus_window(first_title);
    }

    void press(const std::string& key) const { screen.xdotool({"key", key}); }
    void enter(const std::string& line) const {
        screen.xdotool({"type", line});
        press("Return");
    }
    void point_at(Point spot, std::vector<std::string> then = {}) const {
        then.insert(then.begin(), {"mousemove", "--window", screen.window(), std::to_string(spot.x),
                                   std::to_string(spot.y)});
        screen.xdotool(then);
    }
    void click(Point spot) const { point_at(spot, {"click", "1"}); }
    void drag(Point from, Point to) const {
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
    WindowFixture ui({"debug", "sic1/multiply", "--window"}, "debugger.*instruction 0");
    ui.press("F5");
    REQUIRE(ui.comes_to("waiting for input"));
    ui.enter("6 7");
    REQUIRE(ui.process.expect("42\n"));
    REQUIRE(ui.comes_to("waiting for input"));
    ui.press("F5");
    REQUIRE(ui.comes_to("instruction 23,"));
    ui.press("shift+F7");
    REQUIRE(ui.comes_to("instruction 22,"));
    ui.enter("goto 1");
    ui.enter("step");
    REQUIRE(ui.comes_to("instruction 2,"));

    constexpr std::uint32_t just_written = 0xD67818;
    CHECK(ui.screen.comes_to_show(
        [&](const Picture& shown) { return std::ranges::count(shown.pixels, just_written) > 200; }));

    ui.click({150, 239}); // The line that prints.
    ui.press("F5");
    CHECK(ui.comes_to("instruction 19,"));
    ui.enter("quit");
    CHECK(ui.process.wait().out == "42\n");
}

TEST_CASE("input that piles up while the host is busy takes effect in order", "[slow]") {
    WindowFixture ui({"debug", "sic1/multiply", "--window", "-e", "input 6 7", "-e", "step"},
                     "instruction 1,");
    ui.process.signal(SIGSTOP);
    ui.click({150, 239});
    ui.point_at({150, 450});
    ui.press("F5");
    ui.enter("reverse-step 10");
    ui.press("F7");
    ui.press("shift+F6");
    ui.process.signal(SIGCONT);
    CHECK(ui.comes_to("instruction 9, cycle 58, part of the way through the next (10 before"));
}

TEST_CASE("the timeline goes to any moment, and the speed slider slows a run", "[slow]") {
    WindowFixture ui({"debug", "esi/bench-bits", "--window", "-e", "step 20"}, "instruction 20,");
    ui.drag(timeline_end, timeline_start);
    CHECK(ui.comes_to("instruction 0 (20 before"));
    ui.click(timeline_middle);
    CHECK(ui.comes_to("(10 before"));

    // At full speed, it would have halted before the second key was looked at.
    ui.click(slowest_speed);
    ui.press("F5");
    REQUIRE(ui.comes_to("running"));
    ui.press("F5");
    ui.enter("goto 1000 + (instructions > 10 && instructions < 500)");
    CHECK(ui.comes_to("instruction 1,001,"));
}

TEST_CASE("a word's menu changes it, and watches it", "[slow]") {
    WindowFixture ui({"debug", "sic1/multiply", "--window", "-e", "input 6 7", "-e", "step 2"},
                     "instruction 2,");
    constexpr Point word{973, 106}; // @a
    ui.click(word);
    ui.click({word.x + 40, word.y + 93});
    ui.enter("5");
    ui.click(word);
    ui.click({word.x + 40, word.y + 45});
    ui.press("F5");
    CHECK(ui.process.expect("35\n"));
    CHECK(ui.comes_to("instruction 22,"));
}

TEST_CASE("a click near an organism selects it", "[slow]") {
    const Scratch scratch;
    const std::string program = scratch.write("idle.evo", "L:\nJMPI L\n");
    WindowFixture ui({"debug", program, "--window", "--set", "devices.world.shape=[400, 300]", "--set",
                      fmt::format("cpu.programs.other={{file: {}, at: [200, 150]}}", program)},
                     "tick 0");
    ui.click({735, 268});
    ui.enter("goto 5 + id");
    CHECK(ui.comes_to("tick 6"));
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

TEST_CASE("Ctrl+Alt+B opens the debugger in a run's window, and the run then resumes", "[slow]") {
    WindowFixture ui({"run", "demo", "--record", "r"}, "Minuend - demo");
    ui.press("ctrl+alt+b");
    REQUIRE(ui.comes_to("debugger"));
    const std::string first_title = ui.screen.window_title();
    ui.enter("step 5000");
    REQUIRE(eventually([&] {
        const std::string title = ui.screen.window_title();
        return title != first_title && title.find("instruction") != std::string::npos;
    }));
    ui.enter("reverse-step 700");
    REQUIRE(ui.comes_to("(700 before the present)"));
    ui.press("ctrl+alt+b");
    REQUIRE(ui.comes_to("Minuend - demo"));
    ui.press("q");
    CHECK(ui.process.wait().status == 0);
    CHECK(run_minuend({"run", "--replay", ui.scratch.path("r"), "--headless"}).status == 0);
}

} // namespace minuend::test
