#include "hdl/esi/sim/mismatch.hpp"
#include "tests/hdl/soc_rig.hpp"
#include "tests/hdl/verilog.hpp"

#include <filesystem>
#include <fmt/core.h>
#include <map>

namespace minuend::test {
namespace {

struct SocBug {
    std::string file;
    std::string right; ///< an expression
    std::string wrong;
    std::string blamed;
};

const SocBug soc_bugs[] = {
    {"esi/esi_timer.v", "o_remaining == 0", "o_remaining == 1", "timer: o_timer_irq"},
    {"esi/esi_timer.v", "!i_wb_dat[31] && i_wb_dat != 0", "!i_wb_dat[31]", "timer: o_timer_remaining"},
    {"esi/esi_timer.v", "i_wb_difference && armed", "i_wb_difference && o_armed", "timer: o_timer_remaining"},
    {"esi/esi_timer.v", "i_wb_ack && i_wb_adr == 0", "i_wb_ack && i_wb_adr[7:0] == 0",
     "timer: o_timer_armed"},
    {"esi/esi_timer.v", "o_irq ? i_reload : o_remaining - 1", "o_remaining - 1", "timer: o_timer_remaining"},
    {"esi/esi_clock.v", "nanoseconds >= LAST_STEP", "nanoseconds > LAST_STEP + 4000", "clock"},
    {"esi/esi_clock.v", "seconds + 1", "{seconds[63:32], seconds[31:0] + 32'd1}", "clock: the word at 0x104"},
    {"esi/esi_clock.v", "o_hold && !o_ram_stb", "o_hold", "RAM port: the request for 0x100"},
    {"esi/esi_clock.v", "i_wb_stb && i_wb_source", "i_wb_stb", "RAM port: the word"},
    {"esi/esi_console.v", "level < 8", "level < 9", "console: o_serial_rts"},
    {"esi/esi_console.v", "i_wb_we ? can_send : can_read", "can_read", "console: o_wb_ack"},
    {"esi/esi_console.v", "has_byte && !i_key_valid", "has_byte", "console"},
    {"common/uart_rx.v", "{line, o_data[7:1]}", "{o_data[6:0], line}", "console: the word read"},
    {"common/uart_tx.v", "~{i_data, 1'b0}", "~{1'b0, i_data[6:0], 1'b0}", "console: o_serial_tx"},
    {"esi/esi_keyboard.v", "extended && code == RELEASE", "1'b0", "keyboard: the word read"},
    {"esi/esi_keyboard.v", "released || usage != repeating", "1'b1", "keyboard"},
    {"esi/esi_keyboard.v", "{{23{oldest[8]}}, oldest}", "{23'd0, oldest}", "keyboard: the word read"},
    {"esi/ps2_rx.v", "^shifted", "^shifted[7:0]", "keyboard"},
    {"esi/video_timing.v", "x < HSYNC", "x <= HSYNC", "video: o_video_hsync"},
    {"esi/video_timing.v", "y == LINES - 1", "y == LINES", "video: o_video_vsync"},
    {"esi/esi_video.v", "pixels[71:48]", "pixels[47:24]", "video: o_video_rgb"},
    {"esi/esi_video.v", "o_ram_adr != END[31:4]", "1'b1", "video: it reads"},
    {"esi/esi_video.v", "shows && column == 3", "shows && column == 2", "video: o_video_rgb"},
    {"esi/esi_arbiter.v", "i_video_stb && !others_wait", "i_video_stb", "RAM port: the request"},
    {"esi/esi_arbiter.v", "4'b0001 << i_cpu_adr[3:2]", "4'b0011 << i_cpu_adr[3:2]", "RAM port: the word"},
    {"esi/esi_decoder.v", "is_console && !bad_target", "is_console", "bus: it answers"},
};

/// One build holds all the bugs, and $SOC_BUG switches one of them on. They are numbered from 1.
std::vector<std::string> plant_soc_bugs(const Scratch& scratch) {
    std::map<std::string, Edits> edits;
    int number = 0;
    for (const SocBug& bug : soc_bugs) {
        edits[bug.file].emplace_back(
            bug.right, fmt::format("(bug == {} ? ({}) : ({}))", ++number, bug.wrong, bug.right));
    }
    std::vector<std::string> paths;
    for (const auto& [file, changes] : edits) {
        std::string text = edited_verilog(file, changes);
        text.insert(text.find("\n);\n") + 4,
                    R"v(integer bug; initial bug = $c32("std::atoi(std::getenv(\"SOC_BUG\"))");)v");
        paths.push_back(scratch.write(file, text));
    }
    return paths;
}

/// Uses every device, and lets both input queues fill. It ends with a fault.
constexpr const char* soc_exerciser = R"(
main:   li      R3, __screen_at
        li      R4, 40
1:      addi    R5, 0x01030507
        mov     R3|I, R5
        addi    R3, 4
        loop    R4, 1b
        getc    R4
        li      INT_HANDLER, tick
        li      R4, 14000
2:      mov     R5, CLOCK_S_LO
        subleq  ONE, CLOCK_S_LO
        loop    R4, 2b
        li      R3, 42
3:      getc    R4
        beqz    R4, 3b
        putc    R4
        loop    R3, 3b
        subleq  -4, -8

tick:   clr     INT_HANDLER
        mov     R6, INT_SAVED_PC
        li      INT_HANDLER, tick
        subleq  INT_Z, INT_Z, R6|I
)";

Outcome prove_timer(const Scratch& scratch, const Edits& edits) {
    return run_process({"sh", source_path("hdl/esi/formal/prove.sh"),
                        scratch.write("timer.v", edited_verilog("esi/esi_timer.v", edits)),
                        scratch.path("run.vcd")});
}

} // namespace

TEST_CASE("the check of the Verilog computer catches each planted bug, where it first shows", "[slow]") {
    const Scratch scratch;
    const SocSetup setup{
        "esi", {"devices.timer.period=97", "devices.ram.wait_states=1"}, plant_soc_bugs(scratch)};
    const soc::ComputerMaker make = setup.build();
    const Program program = setup.assemble(soc_exerciser);
    const SocInput input{"twenty bytes of text", {82, 82, -82, 4,  5,  6,  7,  8,  9,  10, 11, 12,
                                                  13, 14, 15,  16, 17, 18, 19, 20, 21, 22, -4}};

    setenv("SOC_BUG", "0", 1);
    SocRig sound(setup, make(), program, input);
    REQUIRE(sound.run() == Stop::fault);
    sound.testbench->finish();
    CHECK(sound.host.output().size() == 42);

    int number = 0;
    for (const SocBug& bug : soc_bugs) {
        CAPTURE(bug.file, bug.wrong);
        setenv("SOC_BUG", std::to_string(++number).c_str(), 1);
        SocRig faulty(setup, make(), program, input);
        CHECK_THROWS_WITH(faulty.run(sound.machine->counters().cycles + 1000),
                          Catch::StartsWith("mismatch at clock") && Catch::Contains("in the " + bug.blamed));
    }
}

TEST_CASE("the timer is proved", "[slow]") {
    const Outcome outcome = run_process({"sh", source_path("hdl/esi/formal/prove.sh")});
    CHECK(outcome.status == 0);
    CHECK_THAT(outcome.out, Catch::StartsWith("proved: 4 assertions"));
}

TEST_CASE("the timer's proof refutes each bug that is planted in the timer", "[slow]") {
    for (const SocBug& bug : soc_bugs) {
        if (bug.file == "esi/esi_timer.v") {
            CAPTURE(bug.wrong);
            const Scratch scratch;
            const Outcome outcome = prove_timer(scratch, {{bug.right, bug.wrong}});
            CHECK(outcome.status == 1);
            CHECK_THAT(outcome.out, Catch::StartsWith("refuted: a run from reset breaks"));
            CHECK(std::filesystem::exists(scratch.path("run.vcd")));
        }
    }
}

TEST_CASE("the timer's proof refuses a timer that assumes its way out", "[slow]") {
    const Outcome outcome = prove_timer({}, {{"endmodule", "always @* assume (i_rst); endmodule"}});
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Catch::Contains("may assume nothing"));
}

} // namespace minuend::test
