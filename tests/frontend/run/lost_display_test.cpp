#include "tests/frontend/run/run_folder.hpp"

#include <catch2/catch.hpp>
#include <csignal>

namespace minuend::test {
namespace {

enum class DisplayFailure { dies, freezes, destroys_window };

/// Makes the display fail, and checks how the process ends.
void lose_display(const Xvfb& screen, Process& process, DisplayFailure failure) {
    if (failure == DisplayFailure::destroys_window) {
        screen.xdotool({"windowclose", screen.window()});
    } else {
        screen.signal(failure == DisplayFailure::dies ? SIGTERM : SIGSTOP);
    }
    if (failure == DisplayFailure::freezes) {
        process.signal(SIGTERM);
    }
    const Outcome outcome = process.wait();
    CAPTURE(outcome.err);
    CHECK(outcome.status == (failure == DisplayFailure::freezes ? 128 + SIGTERM : 2));
    CHECK((failure == DisplayFailure::freezes ||
           outcome.err.find("the display was lost") != std::string::npos));
}

void check_run_outlives_display(DisplayFailure failure, bool in_debugger) {
    WindowedRun run({"paint.img", "--report", "report.json", "--save", "s", "--record", "r"});
    const RunFolder& folder = run.folder;
    run.screen.focus_window("Minuend");
    if (in_debugger) {
        run.chord("b");
        REQUIRE(run.screen.title_comes_to_hold("debugger"));
    }
    lose_display(run.screen, run.process, failure);
    CHECK(folder.report()["stop"] == "interrupted");
    for (const std::vector<std::string>& flags :
         {std::vector<std::string>{"--restore", "s", "--max-instructions", "0", "--report", "again.json"},
          {"--replay", "r", "--report", "again.json"}}) {
        REQUIRE(folder.run(flags).status == 0);
        CHECK(folder.report("again.json")["cycles"] == folder.report()["cycles"]);
    }
}

TEST_CASE("a run whose X server dies writes every output", "[threads]") {
    check_run_outlives_display(DisplayFailure::dies, false);
}

TEST_CASE("a run writes every output however and whenever its display is lost", "[threads][slow]") {
    const auto [failure, in_debugger] =
        GENERATE(table<DisplayFailure, bool>({{DisplayFailure::destroys_window, false},
                                              {DisplayFailure::freezes, false},
                                              {DisplayFailure::dies, true}}));
    CAPTURE(failure, in_debugger);
    check_run_outlives_display(failure, in_debugger);
}

TEST_CASE("a soup whose X server dies leaves a checkpoint", "[threads][slow]") {
    Xvfb screen;
    const Scratch scratch;
    Process soup(
        minuend_command({"soup", "-m", "rsubleq4", "--programs", "64", "--threads", "1", "--save", "c"}),
        {.folder = scratch.folder(), .environment = screen.environment()});
    screen.focus_window("soup - ");
    lose_display(screen, soup, DisplayFailure::dies);
    CHECK(run_minuend({"soup", "--restore", "c", "--epochs", "1", "--headless"}, {.folder = scratch.folder()})
              .status == 0);
}

TEST_CASE("the debugger's window on a frozen display ends at a signal, and completes its recording",
          "[threads][slow]") {
    Xvfb screen;
    const RunFolder folder;
    Process process(minuend_command({"debug", "paint.img", "--window", "--record", "r", "-e", "step 5"}),
                    {.folder = folder.folder(), .environment = screen.environment()});
    screen.focus_window("debugger.*instruction 5");
    lose_display(screen, process, DisplayFailure::freezes);
    REQUIRE(folder.run({"--replay", "r", "--report", "report.json"}).status == 0);
    CHECK(folder.report()["instructions"] == 5);
}

} // namespace
} // namespace minuend::test
