#include "core/picture.hpp"
#include "tests/hdl/verilog.hpp"
#include "tests/support/xvfb.hpp"

#include <regex>
#include <set>

namespace minuend::test {

TEST_CASE("the demo's picture on the Verilog computer equals the model's, pixel for pixel", "[slow]") {
    const Scratch scratch;
    const auto screenshot = [&](std::vector<std::string> arguments) {
        arguments.insert(arguments.end(), {"demo", "--headless", "--clock", "virtual", "--max-instructions",
                                           "2_000_000", "--screenshot", "screen.png"});
        const Outcome outcome = run_with_cache(scratch, arguments);
        CAPTURE(outcome.err);
        REQUIRE(outcome.status == 0);
        return read_png(scratch.path("screen.png"));
    };
    const Picture model = screenshot({"run", "--engine", "cycle", "--set", "clock_rate=40_000_000"});
    CHECK(std::set(model.pixels.begin(), model.pixels.end()).size() > 5);
    CHECK((screenshot({"soc", "--check"}) == model));
}

TEST_CASE("soc sends the window's keys to the computer, and shows its video signal", "[slow]") {
    const Scratch scratch;
    scratch.write("keys.s", R"(
.include "lib/macros.s"
main:   li      R3, __screen_at
        li      R3|I, 0x123456
1:      getc    R4
        beqz    R4, 1b
        addi    R3, 4
        mov     R3|I, R4
        bne     R4, =-41, 1b
        halt
)");
    Xvfb screen;
    std::vector<std::string> environment = screen.environment();
    environment.push_back("XDG_CACHE_HOME=" + build_path("tests/hdl/cache"));
    REQUIRE(run_with_cache(scratch, {"soc", "esi/hello"}).status == 0); // The build may take long.
    Process minuend(minuend_command({"soc", "keys.s", "--check"}),
                    {.folder = scratch.folder(), .environment = environment});
    screen.focus_window("keys.s on esi .soc.");
    screen.xdotool({"key", "a", "Up"});
    CHECK(screen.comes_to_show([](const Picture& picture) {
        const std::uint32_t scale = picture.width / 800;
        return pixel_at(picture, 0, 0) == 0x123456 && pixel_at(picture, scale, 0) == 4 &&
               pixel_at(picture, 4 * scale, 0) == (-82 & 0xFFFFFF);
    }));
    screen.xdotool({"key", "ctrl+alt+s"});
    CHECK(minuend.expect_error("the Verilog computer has no snapshots"));
    screen.xdotool({"key", "Escape"});
    const Outcome outcome = minuend.wait();
    CHECK(outcome.status == 0);
    CHECK_THAT(outcome.err, Catch::Contains("the computer agrees with the model"));
}

TEST_CASE("soc connects stdin and stdout to the serial line, and returns the guest's exit code", "[slow]") {
    const Scratch scratch;
    scratch.write("in.txt", "serial.");
    scratch.write("echo.s", R"(
.include "lib/macros.s"
main:   getc    R4
        beqz    R4, main
        putc    R4
        bne     R4, ='.', main
        subleq  -4, =7, -4
)");
    const Outcome outcome = run_with_cache(scratch, {"soc", "echo.s", "--input", "in.txt", "-q"});
    CHECK(outcome.status == 7);
    CHECK(outcome.out == "serial.");
    CHECK(outcome.err.empty());
    CHECK(run_with_cache(scratch, {"soc", "echo.s", "--input", "in.txt", "--check"}).status == 0);
}

TEST_CASE("soc reports a mismatch in a changed file, and writes the wave up to it", "[slow]") {
    const Scratch scratch;
    scratch.write("mine/video_timing.v", edited_verilog("esi/video_timing.v", {{"x < HSYNC", "x <= HSYNC"}}));
    const Outcome outcome = run_with_cache(
        scratch, {"soc", "esi/hello", "--check", "--verilog", "mine/video_timing.v", "--wave", "bug.fst"});
    CHECK(outcome.status == 1);
    CHECK_THAT(outcome.err,
               Catch::Contains("mismatch at clock 129 ") &&
                   Catch::EndsWith("in the video: o_video_hsync is 0x1, and the model's is 0x0\n"));
    CHECK_THAT(scratch.read("bug.fst"), Catch::Contains("fstWriter"));

    scratch.write("mine/video_timing.v", "module video_timing(;");
    const Outcome refused = run_with_cache(scratch, {"soc", "--verilog", "mine/video_timing.v"});
    CHECK(refused.status == 2);
    CHECK_THAT(refused.err, Catch::Contains("video_timing.v:1:"));
}

TEST_CASE("soc says what the Verilog computer cannot be") {
    const std::pair<std::vector<std::string>, const char*> refusals[] = {
        {{"sic1"}, "its CPU is that of esi or esi-napkin"},
        {{"xusto/quine"}, "its CPU is that of esi or esi-napkin"},
        {{"esi/hello", "-m", "esi-sound"}, "it has no device like"},
        {{"zeros.img", "--set", "cpu.start=12"}, "its CPU starts at address 0"},
        {{"esi/hello", "--set", "devices.ram.wait_states=5"}, "at most 4 wait states"},
        {{"esi/hello", "--set", "devices.console.wait_states=1"}, "only its RAM has wait states"},
        {{"esi/hello", "--set", "devices.screen.width=640"}, "800 by 512"},
        {{"esi/hello", "--set", "devices.ram.size=16MiB"}, "its screen lies in its RAM"},
        {{"esi/hello", "--set", "devices.timer.period=0x1_0000_0000"}, "counts in 32 bits"},
        {{"esi/hello", "--set", "clock_rate=1000"}, "its clock_rate is 40_000_000"},
        {{"esi/hello", "--verilog", "mine.v"}, "must have the name of the file that it replaces"},
        {{"esi/hello", "--verilog", "missing/fifo.v"}, "missing/fifo.v"},
    };
    const Scratch scratch;
    scratch.write("zeros.img", std::string(24, '\0'));
    for (auto [arguments, reason] : refusals) {
        arguments.insert(arguments.begin(), "soc");
        const Outcome outcome = run_minuend(arguments, {.folder = scratch.folder()});
        CHECK(outcome.status == 2);
        CHECK_THAT(outcome.err, Catch::Contains(reason));
    }
}

TEST_CASE("Yosys synthesises the Verilog computer, with its queues in block RAM", "[slow]") {
    Process synthesis({"sh", source_path("hdl/esi/cells.sh")});
    const Outcome outcome = synthesis.wait(std::chrono::minutes(4));
    CAPTURE(outcome.out, outcome.err);
    CHECK(outcome.status == 0);
    const std::pair<std::string, const char*> block_rams[] = {
        {"subleq_core", "0"},     {"esi_timer", "0"}, {"esi_clock", "0"}, {"esi_console", "[01]"},
        {"esi_keyboard", "[01]"}, {"esi_video", "6"}, {"total", "[6-8]"}};
    for (const auto& [part, count] : block_rams) {
        CAPTURE(part);
        CHECK(std::regex_search(outcome.out,
                                std::regex(part + R"( +[1-9]\d+ +\d+ +[1-9]\d+ +)" + count + "\n")));
    }
}

} // namespace minuend::test
