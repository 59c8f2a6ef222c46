#include "tests/hdl/verilog.hpp"

#include <filesystem>

namespace minuend::test {
namespace {

using Catch::Contains;

constexpr const char* negate_all = "@loop: subleq @OUT, @IN\nsubleq @zero, @zero, @loop\n@zero: .data 0\n";

Outcome check_simple_core(const Scratch& scratch, const Edits& edits, std::vector<std::string> more = {}) {
    scratch.write("mine.v", edited_verilog("examples/simple_core.v", edits));
    more.insert(more.begin(), {"cosim", "-m", "sic1-game", "--random", "30", "--core", "mine.v", "--compare",
                               "instructions"});
    return run_with_cache(scratch, more);
}

/// The times, in ns, of an FST file's first and last samples.
std::pair<std::uint64_t, std::uint64_t> wave_span(const std::string& fst) {
    const auto big_endian_at = [&](std::size_t at) {
        std::uint64_t value = 0;
        for (const char byte : fst.substr(at, 8)) {
            value = value << 8 | static_cast<std::uint8_t>(byte);
        }
        return value;
    };
    REQUIRE(fst.size() > 330);
    REQUIRE(big_endian_at(1) == 329); // the length of the header block
    return {big_endian_at(9), big_endian_at(17)};
}

} // namespace

TEST_CASE("random programs reach every case, and the core agrees in all") {
    const std::string machine = GENERATE("esi", "esi-napkin", "sic1", "sic1-game", "subleq16");
    const std::string comparison = GENERATE("clocks", "instructions");
    const Outcome outcome = run_minuend({"cosim", "-m", machine, "--random", "100", "--compare", comparison});
    CAPTURE(machine, comparison, outcome.err);
    CHECK(outcome.status == 0);
    CHECK_THAT(outcome.err,
               Contains("100 random programs") && Contains("self-modified") && !Contains("not reached"));
}

TEST_CASE("a coverage case that no program hits is reported as not reached") {
    const Outcome outcome = run_minuend({"cosim", "--random", "5", "--set", "devices.timer.period=1000"});
    CHECK_THAT(outcome.err, Catch::Matches("[^]*interrupt +not reached[^]*"));
}

TEST_CASE("cosim runs a program on its input, and counts the model's clocks") {
    const Scratch scratch;
    scratch.write("negate.sic", negate_all);
    scratch.write("numbers", "3 -4");
    const Outcome outcome = run_with_cache(scratch, {"cosim", "negate.sic", "--input", "numbers"});
    CHECK(outcome.status == 0);
    CHECK(outcome.out == "-3\n4\n");
    CHECK_THAT(outcome.err, Contains("4 instructions, 22 clocks (stop: input)"));
}

TEST_CASE("cosim replays a recording, and resumes from a snapshot") {
    const Scratch scratch;
    scratch.write("negate.sic", negate_all);
    scratch.write("numbers", "3 -4 5");
    run_with_cache(scratch, {"run", "negate.sic", "--input", "numbers", "--record", "run.rec"});
    const Outcome replayed = run_with_cache(scratch, {"cosim", "--replay", "run.rec"});
    CHECK(replayed.status == 0);
    CHECK(replayed.out == "-3\n4\n-5\n");

    run_with_cache(scratch,
                   {"run", "negate.sic", "--input", "numbers", "--max-instructions", "1", "--save", "s"});
    const Outcome restored = run_with_cache(scratch, {"cosim", "--restore", "s"});
    CHECK(restored.status == 0);
    CHECK(restored.out == "4\n-5\n");
}

TEST_CASE("a guest's exit code is not taken for a mismatch, and its fault is one that both share") {
    const Scratch scratch;
    scratch.write("exit.dec", "-4 12 -4 1");
    const Outcome exited = run_with_cache(scratch, {"cosim", "exit.dec", "-m", "esi"});
    CHECK(exited.status == 0);
    CHECK_THAT(exited.err, Contains("1 instruction, 4 clocks (stop: halted with exit code 1)"));

    scratch.write("fault.dec", "14 12 12 1");
    const Outcome faulted = run_with_cache(scratch, {"cosim", "fault.dec", "-m", "esi"});
    CHECK(faulted.status == 3);
    CHECK_THAT(faulted.err, Contains("unaligned") && Contains("agrees"));
}

TEST_CASE("a wave holds the whole run, or its last clocks") {
    const Scratch scratch;
    scratch.write("loop.dec", "3 3 0 0");
    const auto span_with = [&](std::vector<std::string> more) {
        more.insert(more.begin(), {"cosim", "loop.dec", "--max-cycles", "1000", "--wave", "w.fst"});
        REQUIRE(run_with_cache(scratch, more).status == 0);
        return wave_span(scratch.read("w.fst"));
    };
    using Span = std::pair<std::uint64_t, std::uint64_t>;
    CHECK(span_with({}) == Span(5, 10055));
    CHECK(span_with({"--wave-last", "20"}) == Span(9855, 10055));
}

TEST_CASE("a wave that the disk has no room for replaces no file") {
    const Scratch scratch;
    scratch.write("w.fst", "good");
    for (const std::uint64_t room : {1, 1000, 100'000}) {
        const Outcome outcome = run_with_cache(
            scratch, {"cosim", "esi/bench-bits", "--max-cycles", "200000", "--wave", "w.fst"}, room);
        CAPTURE(room);
        CHECK(outcome.status == 2);
        CHECK_THAT(outcome.err, Contains("no room for the wave"));
        CHECK(scratch.read("w.fst") == "good");
    }
}

TEST_CASE("cosim refuses flags that cannot work, before it runs") {
    using Case = std::pair<std::vector<std::string>, std::string>;
    const auto [flags, message] = GENERATE(values<Case>({
        {{"--random", "0"}, "--random must be at least 1"},
        {{"loop.dec", "--random", "1"}, "leave out a PROGRAM"},
        {{"loop.dec", "--wave-last", "5"}, "needs --wave"},
        {{"loop.dec", "--wave", "missing/w.fst"}, "missing/w.fst"},
        {{"loop.dec", "--wave", "loop.dec"}, "the program and --wave are the same file"},
        {{"loop.dec", "--wave", "w", "--report", "w"}, "--report and --wave are the same file"},
        {{"--random", "1", "--failure", "missing/f.dec"}, "missing/f.dec"},
        {{"--random", "1", "--failure", "f.img"}, "names a .dec file"},
        {{"loop.dec", "--core", "absent.v"}, "absent.v"},
        {{"-m", "xusto", "--random", "1"}, "is a SUBLEQ CPU"},
        {{"loop.dec", "--set", "cpu.relative=true"}, "does not implement cpu.relative"},
        {{"loop.dec", "-D", "X"}, "-D needs --core"},
        {{"loop.dec", "--core", "a.v", "-D", "1X"}, "expected NAME or NAME=VALUE"},
        {{"loop.dec", "--core", "a.v", "-I", "missing"}, "no folder 'missing'"},
        {{"loop.dec", "--core", "a.v", "--core", "b.vhd"}, "different languages"},
        {{"loop.dec", "--core", "a.yaml", "--core", "b.v"}, "give --core once"},
        {{"loop.dec", "--waive", "signed overflw"}, "did you mean 'signed overflow'"},
        {{"loop.dec", "--formal", "20"}, "leave out a PROGRAM"},
        {{"--formal", "20", "--random", "1"}, "does not go with --random"},
        {{"--formal", "20", "--wave", "w.fst"}, "names a .vcd file"},
    }));
    const Scratch scratch;
    scratch.write("loop.dec", "3 3 0 0");
    std::vector<std::string> arguments = flags;
    arguments.insert(arguments.begin(), "cosim");
    const Outcome outcome = run_with_cache(scratch, arguments);
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Contains(message));
}

TEST_CASE("a core with its own timing passes by instructions, and is compiled once", "[slow]") {
    const Scratch scratch;
    // Any name, any encoding and an included file all work.
    const std::string folder = "my $HOME 'é'; x";
    const std::string text =
        edited_verilog("examples/simple_core.v", {{"pc > 252", "pc >\n`include \"last.vh\"\n"}});
    const std::string core = scratch.write(folder + "/core.V", "\xEF\xBB\xBF" + text);
    scratch.write(folder + "/last.vh", "252");
    std::vector<std::string> arguments = {"cosim", "-m", "sic1-game", "--random", "50", "--core", core};

    const Outcome by_clocks = run_with_cache(scratch, arguments);
    CHECK(by_clocks.status == 1);
    CHECK_THAT(by_clocks.err,
               Contains("at clock 1, in instruction 1: the core is idle") && Contains("--compare"));

    arguments.insert(arguments.end(), {"--compare", "instructions"});
    const Outcome by_instructions = run_with_cache(scratch, arguments);
    CHECK(by_instructions.status == 0);
    CHECK_THAT(by_instructions.err, !Contains("compiling"));

    scratch.write(folder + "/last.vh", "251");
    const Outcome changed = run_with_cache(scratch, arguments);
    CHECK(changed.status == 1);
    CHECK_THAT(changed.err, Contains("halts too soon"));

    scratch.write("elsewhere/last.vh", "`LAST");
    std::filesystem::remove(scratch.path(folder + "/last.vh"));
    std::vector<std::string> with_macro = arguments;
    with_macro.insert(with_macro.end(), {"-I", "elsewhere", "-DLAST=251"});
    CHECK_THAT(run_with_cache(scratch, with_macro).err,
               Contains("halts too soon") && Contains("-I elsewhere -D LAST=251"));

    scratch.write(folder + "/last.vh", "+;");
    CHECK_THAT(run_with_cache(scratch, arguments).err, Contains(folder + "/last.vh:1:"));
}

TEST_CASE("a wrong branch is blamed on the branch, in a core that does not report its next PC", "[slow]") {
    const Scratch scratch;
    const Outcome outcome = check_simple_core(scratch, {{"<= 0 ? c", "< 0 ? c"}});
    CHECK(outcome.status == 1);
    CHECK_THAT(outcome.err,
               Contains("the core does not take the branch") && Contains("the core's last transfers"));
}

TEST_CASE("a user's core may use every CPU key", "[slow]") {
    const Scratch scratch;
    const std::string core = source_path("tests/hdl/cores/tape.v");
    const std::string machine = GENERATE("subleq", "rsubleq4");
    for (const char* comparison : {"clocks", "instructions"}) {
        const Outcome outcome = run_with_cache(
            scratch, {"cosim", "-m", machine, "--core", core, "--random", "50", "--compare", comparison});
        CAPTURE(machine, comparison, outcome.err);
        CHECK(outcome.status == 0);
        CHECK_THAT(outcome.err, Contains("store to its own operand") && !Contains("not reached"));
    }
    if (machine == "subleq") {
        // The core has no parameter for this key, so it is not built again.
        const Outcome early = run_with_cache(scratch, {"cosim", "-m", machine, "--core", core, "--random",
                                                       "50", "--set", "cpu.late_branch=false"});
        CHECK(early.status == 1);
        CHECK_THAT(early.err, Contains("agrees with late_branch: true"));
    }
}

TEST_CASE("a core that hangs is reported, with a wave of its last clocks", "[slow]") {
    const Scratch scratch;
    const Outcome outcome =
        check_simple_core(scratch, {{"o_wb_stb <= !o_halted;", "o_wb_stb <= step != READ_B;"}},
                          {"--hang-after", "100", "--wave", "w.fst", "--wave-last", "10"});
    CHECK(outcome.status == 1);
    CHECK_THAT(outcome.err, Contains("the core hangs: 100 clocks"));
    const auto [first, last] = wave_span(scratch.read("w.fst"));
    CHECK(last - first == 100);
}

TEST_CASE("a core that ends its simulation is reported, and prints nothing on stdout", "[slow]") {
    const Scratch scratch;
    const Outcome outcome = check_simple_core(
        scratch, {{"FETCH_C: c <= i_wb_dat;", "FETCH_C: begin $display(\"bye\"); $finish; end"}});
    CHECK(outcome.status == 1);
    CHECK(outcome.out.empty());
    CHECK_THAT(outcome.err, Contains("bye") && Contains("mine.v:") && Contains("$finish"));
}

TEST_CASE("faults in a core's source and ports are named") {
    const Scratch scratch;
    const Outcome syntax = check_simple_core(scratch, {{"module simple_core (", "module simple_core (;"}});
    CHECK(syntax.status == 2);
    CHECK_THAT(syntax.err, Contains("mine.v:9:"));

    const Outcome ports =
        check_simple_core(scratch, {{",\n    output wire       o_halted", ", input wire i_wb_error"},
                                    {"reg [2:0] step;", "reg [2:0] step; wire o_halted;"},
                                    {"[7:0] o_retire_pc", "[8:0] o_retire_pc"}});
    CHECK(ports.status == 2);
    CHECK_THAT(ports.err, Contains("o_halted is missing") &&
                              Contains("o_retire_pc has 9 bits, and needs 8") &&
                              Contains("did you mean 'i_wb_err'"));

    const Outcome tops = check_simple_core(scratch, {{"endmodule", "endmodule module bench; endmodule"}});
    CHECK(tops.status == 2);
    CHECK_THAT(tops.err, Contains("--top"));
}

TEST_CASE("without Verilator, the built-in cores still run and a user's core says what it needs") {
    const ProcessOptions bare{.environment = {"PATH=/nowhere"}};
    CHECK(run_minuend({"cosim", "--random", "1"}, bare).status == 0);
    const Outcome outcome =
        run_minuend({"cosim", "--random", "1", "--core", "builtin:hdl/subleq_core.v"}, bare);
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Contains("needs Verilator"));
}

TEST_CASE("a CPU that has no built-in core gets one built", "[slow]") {
    const Scratch scratch;
    scratch.write("odd.yaml", "version: 1\nname: odd\nextends: esi\n"
                              "cpu: {word_bits: 64, operands: [branch, target, source], unaligned: round,\n"
                              "      start: 64, io: {at: -8}, halt: {pc_from: 0x2000}}\n"
                              "devices: {console: {at: -8}}\n");
    const Outcome checked = run_with_cache(scratch, {"cosim", "-m", "odd.yaml", "--random", "100"});
    CAPTURE(checked.err);
    CHECK(checked.status == 0);

    scratch.write("exit.dec", "0 0 0 0 0 0 0 0  -8 88 -8 7");
    CHECK(run_with_cache(scratch, {"run", "exit.dec", "-m", "odd.yaml", "--engine", "rtl"}).status == 7);
}

} // namespace minuend::test
