#include "tests/frontend/run/workplace.hpp"
#include "tests/support/xvfb.hpp"

#include <catch2/catch.hpp>
#include <csignal>

namespace minuend::test {
namespace {

enum class DisplayFate { dies, freezes, destroys_window };

/// Checks how the process ends.
void lose_display(const Xvfb& screen, Process& process, DisplayFate fate) {
    if (fate == DisplayFate::destroys_window) {
        screen.xdotool({"windowclose", screen.window()});
    } else {
        screen.signal(fate == DisplayFate::dies ? SIGTERM : SIGSTOP);
    }
    if (fate == DisplayFate::freezes) {
        process.signal(SIGTERM);
    }
    const Outcome outcome = process.wait();
    CAPTURE(outcome.err);
    CHECK(outcome.status == (fate == DisplayFate::freezes ? 128 + SIGTERM : 2));
    CHECK((fate == DisplayFate::freezes || outcome.err.find("the display was lost") != std::string::npos));
}

void check_run_outlives_display(DisplayFate fate, bool in_debugger) {
    Xvfb screen;
    const Workplace place;
    Process process = place.start({"paint.img", "--report", "report.json", "--save", "s", "--record", "r"},
                                  {.environment = screen.environment()});
    screen.focus_window("Minuend");
    if (in_debugger) {
        screen.xdotool({"key", "F10"});
        REQUIRE(screen.title_comes_to_hold("debugger"));
    }
    lose_display(screen, process, fate);
    CHECK(place.report()["stop"] == "interrupted");
    for (const std::vector<std::string>& flags :
         {std::vector<std::string>{"--restore", "s", "--max-instructions", "0", "--report", "again.json"},
          {"--replay", "r", "--report", "again.json"}}) {
        REQUIRE(place.run(flags).status == 0);
        CHECK(place.report("again.json")["cycles"] == place.report()["cycles"]);
    }
}

TEST_CASE("a run whose X server dies writes every output", "[threads]") {
    check_run_outlives_display(DisplayFate::dies, false);
}

TEST_CASE("a run writes every output however and whenever its display is lost", "[threads][slow]") {
    const auto [fate, in_debugger] = GENERATE(table<DisplayFate, bool>(
        {{DisplayFate::destroys_window, false}, {DisplayFate::freezes, false}, {DisplayFate::dies, true}}));
    CAPTURE(fate, in_debugger);
    check_run_outlives_display(fate, in_debugger);
}

TEST_CASE("a soup whose X server dies leaves a checkpoint", "[threads][slow]") {
    Xvfb screen;
    const Scratch scratch;
    Process soup(
        minuend_command({"soup", "-m", "rsubleq4", "--programs", "64", "--threads", "1", "--save", "c"}),
        {.folder = scratch.folder(), .environment = screen.environment()});
    screen.focus_window("soup - ");
    lose_display(screen, soup, DisplayFate::dies);
    CHECK(run_minuend({"soup", "--restore", "c", "--epochs", "1", "--headless"}, {.folder = scratch.folder()})
              .status == 0);
}

TEST_CASE("the debugger's window on a frozen display ends at a signal, and completes its recording",
          "[threads][slow]") {
    Xvfb screen;
    const Workplace place;
    Process process(minuend_command({"debug", "paint.img", "--window", "--record", "r", "-e", "step 5"}),
                    {.folder = place.folder(), .environment = screen.environment()});
    screen.focus_window("debugger.*instruction 5");
    lose_display(screen, process, DisplayFate::freezes);
    REQUIRE(place.run({"--replay", "r", "--report", "report.json"}).status == 0);
    CHECK(place.report()["instructions"] == 5);
}

} // namespace
} // namespace minuend::test
