#include "tests/support/xvfb.hpp"

#include <algorithm>
#include <catch2/catch.hpp>
#include <csignal>

namespace minuend::test {

using Catch::Contains;

namespace {

ProcessOptions on_a_terminal(const Scratch& scratch) {
    return {.environment = {"TERM=xterm", "XDG_STATE_HOME=" + scratch.folder()}, .terminal = true};
}

void type_at_prompt(Process& debugger, std::string_view keys) {
    REQUIRE(debugger.expect("(minuend) "));
    REQUIRE(eventually([&] { return debugger.terminal_is_raw(); }));
    debugger.send(keys);
}

bool title_comes_to_hold(const Xvfb& screen, const std::string& text) {
    return eventually([&] { return screen.window_title().find(text) != std::string::npos; });
}

void type_line(const Xvfb& screen, const std::string& line) {
    screen.xdotool({"type", line});
    screen.xdotool({"key", "Return"});
}

void click_at(const Xvfb& screen, int x, int y) {
    screen.xdotool({"mousemove", "--window", screen.window(), std::to_string(x), std::to_string(y), "sleep",
                    "0.3", "mousedown", "1", "sleep", "0.3", "mouseup", "1"});
}

} // namespace

TEST_CASE("on a terminal, commands complete and are remembered, and the guest reads the keyboard") {
    const Scratch scratch;
    Process first(minuend_command({"debug", "sic1/multiply"}), on_a_terminal(scratch));
    type_at_prompt(first, "watch-w\t@O\t\n");
    REQUIRE(first.expect("watchpoint 1 on a write to 0xfe (@OUT)"));
    type_at_prompt(first, "cont\n");
    REQUIRE(first.expect("waiting for input"));
    first.send("6 7\n");
    REQUIRE(first.expect("42 is written"));
    type_at_prompt(first, "reverse-step\n");
    REQUIRE(first.expect("(1 before the present)"));
    type_at_prompt(first, "\n");
    REQUIRE(first.expect("(2 before the present)"));
    type_at_prompt(first, "print 6 * 9\n");
    type_at_prompt(first, "\x04");
    CHECK(first.wait().status == 0);

    Process second(minuend_command({"debug", "sic1/multiply"}), on_a_terminal(scratch));
    type_at_prompt(second, "\x1b[A\n");
    CHECK(second.expect("6 * 9 = 54"));
}

TEST_CASE("Ctrl-C stops the guest, not the debugger") {
    const Scratch scratch;
    const std::string program =
        scratch.write("spin.sic", "subleq @OUT, @n\n@x: subleq @z, @z, @x\n@z: .data 0\n@n: .data -77");
    Process debugger(minuend_command({"debug", program}), on_a_terminal(scratch));
    type_at_prompt(debugger, "continue\n");
    REQUIRE(debugger.expect("77"));
    debugger.send("\x03");
    REQUIRE(debugger.expect("interrupted"));
    type_at_prompt(debugger, "half a li");
    REQUIRE(debugger.expect("half a li"));
    debugger.send("\x03");
    type_at_prompt(debugger, "print 1 + 1\n");
    REQUIRE(debugger.expect("1 + 1 = 2"));
    type_at_prompt(debugger, "quit\n");
    CHECK(debugger.wait().status == 0);
}

TEST_CASE("scripts leave stdout to the guest, and fail on a bad command") {
    const Outcome piped = run_minuend({"debug", "esi/hello"}, {.input = "continue\ngoto start\ncontinue\n"});
    CHECK(piped.status == 0);
    CHECK(piped.out == "Hello from one instruction.\n");
    CHECK(run_minuend({"debug", "esi/hello", "--batch", "-e", "print nothing"}).status == 2);

    const Outcome hunt =
        run_minuend({"debug", "product.sic", "--input", "pairs.txt", "-x", "hunt.txt", "--batch"},
                    {.folder = source_path("docs/debugger")});
    CHECK(hunt.out == "12\n16\n");
    CHECK_THAT(hunt.err, Contains("@a = 8") && Contains("goes from 3 to 8") && Contains("product.sic:4"));
}

TEST_CASE("a session's recording replays, and a snapshot of the past keeps its input") {
    const Scratch scratch;
    const ProcessOptions here{.folder = scratch.folder()};
    scratch.write("in", "3 4 5 2");
    const Outcome session = run_minuend({"debug", "sic1/multiply", "--input", "in", "--record", "r",
                                         "--batch", "-e", "continue", "-e", "goto 3", "-e", "save s"},
                                        here);
    REQUIRE(session.status == 0);
    const Outcome replay = run_minuend({"run", "--replay", "r"}, here);
    CHECK(replay.status == 0);
    CHECK(replay.out == "12\n10\n");
    CHECK(run_minuend({"run", "--restore", "s"}, here).out == "12\n10\n");
    CHECK(run_minuend({"debug", "--replay", "r", "--batch", "-e", "c", "-e", "rc", "-e", "c"}, here).out ==
          "12\n10\n");
}

TEST_CASE("the --profile flag counts every instruction once") {
    const Outcome sic1 = run_minuend({"run", "sic1/multiply", "--profile"}, {.input = "3 4"});
    CHECK(sic1.out == "12\n");
    CHECK_THAT(sic1.err, Contains(" 9   52.9%   52.9%  @test\n") && Contains(" 4   23.5%  100.0%  @add\n"));
    for (const std::string program : {"esi/bench-bits", "xusto/sieve", "evochora/spiral"}) {
        CHECK_THAT(run_minuend({"run", program, "--headless", "--profile", "--max-instructions", "321"}).err,
                   Contains(" 321  in all\n"));
    }
    CHECK(run_minuend({"run", "esi/hello", "--profile", "--trace", "/dev/null"}).status == 2);
}

TEST_CASE("the window takes keys, commands and clicks", "[slow]") {
    Xvfb screen;
    Process debugger(minuend_command({"debug", "sic1/multiply", "--window"}),
                     {.environment = screen.environment()});
    screen.focus_window("debugger.*instruction 0");
    screen.xdotool({"key", "F5"});
    REQUIRE(title_comes_to_hold(screen, "running"));
    type_line(screen, "6 7");
    REQUIRE(debugger.expect("42\n"));
    screen.xdotool({"key", "F5"});
    REQUIRE(title_comes_to_hold(screen, "instruction 23,"));
    screen.xdotool({"key", "shift+F7"});
    REQUIRE(title_comes_to_hold(screen, "instruction 22,"));
    type_line(screen, "goto 1");
    type_line(screen, "step");
    REQUIRE(title_comes_to_hold(screen, "instruction 2,"));

    constexpr std::uint32_t just_written = 0xD67818;
    CHECK(eventually([&] { return std::ranges::count(screen.window_picture().pixels, just_written) > 200; }));

    click_at(screen, 150, 239); // The line that prints.
    screen.xdotool({"key", "F5"});
    CHECK(title_comes_to_hold(screen, "instruction 19,"));
    type_line(screen, "quit");
    CHECK(debugger.wait().out == "42\n");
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

TEST_CASE("F10 lends a run's window to the debugger, and the run then goes on", "[slow]") {
    const Scratch scratch;
    Xvfb screen;
    Process run(minuend_command({"run", "demo", "--record", scratch.path("r")}),
                {.environment = screen.environment()});
    screen.focus_window("Minuend - demo");
    screen.xdotool({"key", "F10"});
    REQUIRE(title_comes_to_hold(screen, "debugger"));
    const std::string first_title = screen.window_title();
    type_line(screen, "step 5000");
    REQUIRE(eventually([&] {
        const std::string title = screen.window_title();
        return title != first_title && title.find("instruction") != std::string::npos;
    }));
    type_line(screen, "reverse-step 700");
    REQUIRE(title_comes_to_hold(screen, "(700 before the present)"));
    screen.xdotool({"key", "F10"});
    REQUIRE(title_comes_to_hold(screen, "Minuend - demo"));
    screen.xdotool({"key", "q"});
    CHECK(run.wait().status == 0);
    CHECK(run_minuend({"run", "--replay", scratch.path("r"), "--headless"}).status == 0);
}

} // namespace minuend::test
