#include "machines/builder.hpp"
#include "machines/loader.hpp"
#include "tests/machines/xusto/text_rig.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

namespace minuend::xusto {
namespace {

using Catch::Contains;

std::string output_of(std::string_view text, const test::RigOptions& options = {}) {
    test::Rig rig = rig_for(text, options);
    REQUIRE(rig.run(100'000) == Stop::halted);
    return rig.host->output();
}

std::string log_of(std::string_view text, const test::RigOptions& options = {}) {
    test::Rig rig = rig_for(text, options);
    rig.run(1000);
    return rig.host->logged();
}

TEST_CASE("instructions do what the table says") {
    const std::string engine = GENERATE("cycle", "interp");
    const auto [text, output] = GENERATE(table<std::string, std::string>({
        {"a3+[a3-[a3*[0a-3/[0a-3%[H", "13730-3-1"},
        {"c6&[c6|[c6r[5~[5![0![21G[12G[22=[H", "41410-601101"},
        {"188*L[101-L01-R[0f-2R[H", "1-1-4"},
        {"197*LD01-/[01-%[H", "-92233720368547758080"},
        {"12S[[3D+[45P[S[[D[{H", "12640000"},
        {"\"ko\"}]]0\"ba\"'WH", "ookab\nOuch!\a\n"},
        {"1a5*L99m99g[77g[01-0g[501-0m0ff*f+f+g[H", "1125899906842624323232"},
        {"45\"*E\"E[\"H\"E7[", "20"},
        {"1_2[3_H[B", "130"},
        {"2x 4H[HH", "4"},
        {"1y\n  6\n   [\n    H", "6"},
        {"1 v\nH[T2[H", "2"},
        {"v >3[H\n>0K\n  H", "3"},
        {"2#{1-Dv\n     HT@", "21"},
        {"01`5\n[H", "5"},
        {"\\wy:1/py:0x01/vx:0XFF/px:2\nH[8\n [7", "78"},
        {"\\sx:0x04f:0x03\nA\"]HW", "A"},
        {"\\vx:0xff/\n_H[4H[5H", "5"},
        {"\"\xE9\"[H", "-23"},
    }));
    CAPTURE(engine, text);
    CHECK(output_of(text, {.engine = engine}) == output);
}

TEST_CASE("each read takes a line, and pushes nothing if it has no value") {
    CHECK(output_of("i[s]s[i[H", {.input = "\n -300 7\nxyz\n\nlost\n+4"}) == "-300x104");
    CHECK(output_of("7ii[8s[H", {.input = "abc 5\n-\n"}) == "78");
}

TEST_CASE("a fault names its cell, and leaves the step undone") {
    const std::string engine = GENERATE("cycle", "interp");
    test::Rig zero = rig_for("v\n>70\"%\"EH", {.engine = engine});
    CHECK(zero.run() == Stop::fault);
    CHECK(zero.run() == Stop::fault);
    CHECK(zero.machine->fault() == "step 8, 'E' in cell (6, 1): division by zero");
    Json report;
    zero.machine->report(report);
    CHECK(report["pc"] == 262);
    CHECK(report["state"]["stack"] == Json({7, 0, '%'}));
    CHECK(report["state"]["flags"] == 0x21);

    test::Rig full = rig_for(" 1", {.overrides = {"cpu.stack_limit=1000"}, .engine = engine});
    CHECK(full.run() == Stop::fault);
    CHECK_THAT(full.machine->fault(),
               Contains("step 2,002, '1' in cell (1, 0): the stack is full, at 1,000"));

    test::Rig flagged = rig_for("\\f:0x21/\nWW", {.engine = engine});
    CHECK(flagged.run() == Stop::fault);
    CHECK(flagged.machine->counters().instructions == 1);
}

TEST_CASE("the default stack holds 16 million cells") {
    test::Rig rig = rig_for("D");
    CHECK(rig.run() == Stop::fault);
    CHECK(machine_of(rig).stack().depth() == 16'777'216);
}

TEST_CASE("a bad source names the place and the cause") {
    const auto [text, message] = GENERATE(table<std::string, std::string>({
        {"\\f:0x01/wx:0x100/\nH", "a.xs2:1:12: error: header token 'wx' takes a hexadecimal value"},
        {"\\vx:-1/\nH", "write -1 as 0xff"},
        {"\\f:/\nH", "a.xs2:1:4: error:"},
        {"\\f:0x01\u00A0/\nH", "a.xs2:1:8: error: unexpected no-break space"},
        {"\\flags/\nH", "a.xs2:1:2: error: expected TOKEN:VALUE"},
        {"\\sy:0x00/\nH", "a.xs2:1:5: error: the grid is empty"},
        {"\n\n", "the grid is empty"},
        {"", "the grid is empty"},
        {"H\n" + std::string(256, ' '), "a.xs2:2:256: error: the grid is too wide"},
        {"H" + std::string(256, '\n'), "a.xs2:256:1: error: the grid is too tall"},
    }));
    CHECK_THROWS_WITH(rig_for(text), Contains(message));
}

TEST_CASE("the largest grid loads, however it was saved") {
    std::string text = "<" + std::string(251, ' ') + "H[7\r\n";
    for (int row = 1; row < 255; ++row) {
        text += "\xE9\r";
    }
    std::string wide = "\xFF\xFE";
    for (const char byte : text) {
        wide += {byte, '\0'};
    }
    const std::string saved[] = {text, "\xEF\xBB\xBF" + text, wide};
    const test::Scratch scratch;
    test::Rig rig({.machine = "xusto"}, scratch.write("é x.XS2", saved[GENERATE(0, 1, 2)]));
    CHECK(rig.run() == Stop::halted);
    CHECK(rig.host->output() == "7");
    CHECK(machine_of(rig).space().height() == 255);
}

TEST_CASE("warnings, VERBOSE and DEBUG go to the log") {
    CHECK(log_of("z.") == "xusto: warning: skipping the unknown instruction 'z' at (0, 0)\n"
                          "xusto: warning: skipping the reserved instruction '.' at (1, 0)\n");
    CHECK_THAT(log_of("\\bx:0x00/\nH"),
               Contains("a.xs2:1:2: warning: ignoring the unknown header token 'bx'"));
    CHECK_THAT(log_of("\\f:0x41/lx:0x02/\n1H"),
               Contains("portal  (2, 0)") && Contains("halted after 2 steps") && !Contains("debug"));
    CHECK_THAT(log_of("1234567\"A\"H", {.overrides = {"cpu.debug=true"}}),
               Contains("|1234567\"A\"H|") && Contains("grown to 8") && Contains("65 'A'"));
    CHECK_THAT(log_of("1\u201DH"), Contains("at (1, 0): a curly quote (U+201D)"));
    CHECK_THAT(log_of("1\x94H"), Contains("at (1, 0): a curly quote (U+201D)"));
    CHECK(log_of("??H") == "xusto: debug: turned on at (0, 0)\nxusto: debug: turned off at (1, 0)\n");
}

TEST_CASE("Q is a fair coin that follows the seed") {
    const auto tosses = [](std::uint64_t seed) {
        test::Rig rig = rig_for("1Q![", {.seed = seed});
        rig.run(14'000);
        return rig.host->output();
    };
    const std::string first = tosses(1);
    CHECK(first == tosses(1));
    CHECK(first != tosses(2));
    CHECK(std::ranges::count(first, '1') * 100.0 / first.size() == Approx(50).margin(3));
}

class AdvancingClockHost : public ScriptedHost {
public:
    std::chrono::nanoseconds now(const Counters& /*at*/) override { return time; }
    bool rest(std::chrono::nanoseconds duration) override {
        time += duration;
        return true;
    }

    std::chrono::nanoseconds time = std::chrono::seconds(1'389'126'900 - 1);
};

TEST_CASE("n and l use the host's clock") {
    AdvancingClockHost host;
    const auto machine = build_machine(test::registry(), load_description(test::registry(), "xusto"), host);
    const std::string_view text = "n[01-l1aLln[H";
    machine->load({.image = {text.begin(), text.end()}});
    choose_engine(test::registry(), *machine);
    const std::chrono::nanoseconds start = host.time;
    CHECK(machine->run({}) == Stop::resting);
    CHECK(host.time - start == 1024 * std::chrono::microseconds(3156));
    CHECK(machine->run({}) == Stop::halted);
    CHECK(host.output() == "290");
}

TEST_CASE("a trace shows each step, and on request its transfers") {
    test::Rig rig = rig_for("7[H");
    std::string trace;
    rig.machine->run_traced({}, TraceLevel::transfers, [&](std::string_view line) { trace += line; });
    CHECK_THAT(trace,
               Contains("1  (0, 0)     '7'  vector (1, 0)   depth 1: 7\n") && Contains("write  0x10001 7\n"));
}

TEST_CASE("a description that Xusto cannot honour is refused at its key") {
    const auto [setting, cause] = GENERATE(table<std::string, std::string>({
        {"clock=null", "needs a device of type clock"},
        {"clock.at=8", "clock outside the program space"},
        {"space.wait_states=1", "'space' cannot have wait_states: a Xusto step is always one cycle"},
        {"extra={type: ram, at: 0x20000, size: 4}", "the ram 'extra' at 0x20000 can never be accessed"},
        {"extra={type: rom, at: 0x20000, size: program}", "the rom 'extra'"},
        {"extra={type: timer, at: 0x20000, period: 5}", "'extra'"},
        {"extra={type: clock, at: 0x20000}", "the clock 'extra'"},
        {"extra={type: framebuffer, at: 0x20000, width: 2, height: 2}", "the framebuffer 'extra'"},
        {"extra={type: line_console, at: 0x20000}", "the line_console 'extra'"},
        {"extra={type: program_space, at: 0x20000}", "the program_space 'extra'"},
        {"extra={type: output_port, at: 5}", "'extra' (0x5 to 0x5) overlaps 'space'"},
    }));
    CAPTURE(setting);
    CHECK_THROWS_WITH(rig_for("H", {.overrides = {"devices." + setting}}),
                      Contains(": error: ") && Contains(cause));
}

TEST_CASE("the guessing game can be won at a terminal") {
    test::Process game(test::minuend_command({"run", "xusto/guess", "--seed", "3"}), {.terminal = true});
    REQUIRE(game.expect("? "));
    CHECK_FALSE(game.terminal_is_raw());
    for (int low = 1, high = 64; low <= high;) {
        const int guess = (low + high) / 2;
        const std::size_t seen = game.out().size();
        game.send(std::to_string(guess) + "\n");
        const auto said = [&](const char* word) { return game.out().find(word, seen) != std::string::npos; };
        REQUIRE(test::eventually([&] { return said("Right!") || said("? "); }));
        low = said("Lower") ? low : guess + 1;
        high = said("Higher") ? high : guess - 1;
    }
    CHECK_THAT(game.wait().out, Contains("Right!"));
}

} // namespace
} // namespace minuend::xusto
