#include "hdl/ghdl_repairs.hpp"
#include "tests/hdl/verilog.hpp"

#include <filesystem>
#include <fmt/format.h>

namespace minuend::test {
namespace {

using Catch::Contains;

/// A copy of the test cores and the example, whose files a test may change.
class CoreFolder {
public:
    CoreFolder() {
        for (const char* folder : {"tests/hdl/cores", "hdl/examples"}) {
            std::filesystem::copy(source_path(folder), files.folder(),
                                  std::filesystem::copy_options::recursive);
        }
    }

    /// Starts again from the original file.
    void edit(const std::string& name, const Edits& edits) const {
        files.write(
            name, edited_source((name.starts_with("block_ram") ? "hdl/examples/" : "tests/hdl/cores/") + name,
                                edits));
    }

    Outcome run(const std::vector<std::string>& arguments) const { return run_with_cache(files, arguments); }

    Outcome check(const std::string& core, std::vector<std::string> more = {}) const {
        more.insert(more.begin(), {"cosim", "--core", core + ".yaml", "--random", "60"});
        return run(more);
    }

    Scratch files;
};

constexpr const char* negate_inputs = "@loop: subleq @OUT, @IN\nsubleq @zero, @zero, @loop\n@zero: .data 0\n";

} // namespace

TEST_CASE("a core of each style attaches by a binding alone", "[slow]") {
    const std::string core =
        GENERATE("block_ram_core", "pins", "serial", "closed", "four_phase", "backplane", "pipelined");
    const Outcome outcome = CoreFolder().check(core, {"--jitter", "2"});
    CAPTURE(core, outcome.err);
    CHECK(outcome.status == 0);
    CHECK_THAT(outcome.err,
               Contains("agrees with the model: 60 random programs") && !Contains("not reached"));
}

TEST_CASE("the sample binding attaches the project's core, with interrupts and from a snapshot", "[slow]") {
    const Scratch scratch;
    const std::string sample = source_path("tests/samples/binding-1.yaml");
    const Outcome random = run_with_cache(scratch, {"cosim", "--core", sample, "--random", "100"});
    CAPTURE(random.err);
    CHECK(random.status == 0);
    CHECK_THAT(random.err, Contains("interrupt") && !Contains("not reached"));

    const Outcome first =
        run_with_cache(scratch, {"run", "esi/hello", "--max-instructions", "10", "--save", "s"});
    const Outcome rest = run_with_cache(scratch, {"run", "--restore", "s", "--core", sample});
    CHECK(rest.status == 0);
    CHECK_FALSE(rest.out.empty());
    CHECK(first.out + rest.out == run_with_cache(scratch, {"run", "esi/hello"}).out);
}

TEST_CASE("a pipeline may finish an instruction on every clock", "[slow]") {
    const CoreFolder cores;
    std::string program;
    for (int i = 0; i < 40; ++i) {
        program += fmt::format("{} 253 0\n", 200 + i);
    }
    cores.files.write("straight.dec", program);
    std::string inputs;
    for (int i = 0; i < 40; ++i) {
        inputs += "-1 ";
    }
    cores.files.write("inputs", inputs);
    const Outcome outcome = cores.run({"cosim", "straight.dec", "--core", "pipelined.yaml", "--input",
                                       "inputs", "--max-instructions", "40"});
    CHECK_THAT(outcome.err, Contains("40 instructions, 42 clocks"));
}

TEST_CASE("a pipeline that takes input on a wrong path is caught", "[slow]") {
    const CoreFolder cores;
    cores.edit("pipelined.v",
               {{"(a == IN || b == IN);",
                 "(a == IN || b == IN) || (decodes && source_address == IN && runs && a == b);"}});
    const Outcome outcome = cores.check("pipelined");
    CAPTURE(outcome.err);
    CHECK(outcome.status == 1);
    CHECK_THAT(outcome.err, Contains("input"));
}

TEST_CASE("a mismatch names the neighbouring description or binding that agrees", "[slow]") {
    const CoreFolder cores;
    const Outcome early = cores.check("block_ram_core", {"--set", "cpu.late_branch=false"});
    CHECK(early.status == 1);
    CHECK_THAT(early.err, Contains("100 of 100 others, the core agrees with late_branch: true"));

    // The first instruction clears its own branch operand.
    cores.files.write("late.dec", "2 2 6  0 0 0  9 10 6  0 1");
    const Outcome program = cores.run({"cosim", "late.dec", "--core", "block_ram_core.yaml", "--set",
                                       "cpu.late_branch=false", "--max-instructions", "5"});
    CHECK(program.status == 1);
    CHECK_THAT(program.err, Contains("in instruction 1: the core branches to the wrong place\n  model: "
                                     "branches to 0x06\n  core:  branches to 0x00") &&
                                Contains("4  write   0x02 <- 0x00") &&
                                Contains("agrees with late_branch: true"));

    CHECK_THAT(cores.check("block_ram_core", {"--set", "cpu.operands=[source, target, branch]"}).err,
               Contains("agrees with operands: [target, source, branch]"));
    cores.edit("block_ram_core.yaml", {{"latency: 1", "latency: 2"}});
    CHECK_THAT(cores.check("block_ram_core").err,
               Contains("100 of 100 others, the core agrees with latency: 1 (in the binding)"));
    cores.edit("four_phase.yaml", {{"handshake: four_phase", "latency: 0"}});
    CHECK(cores.check("four_phase").status == 0);
}

TEST_CASE("a known difference can be waived, and others are still found", "[slow]") {
    const CoreFolder cores;
    const auto check_early_branch = [&](const char* waiver) {
        return cores.check("block_ram_core", {"--set", "cpu.late_branch=false", "--waive", waiver});
    };
    const Outcome waived = check_early_branch("store to its own operand");
    CHECK(waived.status == 0);
    CHECK_THAT(waived.err, Contains("ended early, as a difference is waived: store to its own operand"));
    CHECK(check_early_branch("100").status == 1);

    cores.files.write("late.dec", "2 2 6  0 0 0  9 10 6  0 1");
    const Outcome program = cores.run({"run", "late.dec", "--core", "block_ram_core.yaml", "--set",
                                       "cpu.late_branch=false", "--waive", "0", "--max-instructions", "50"});
    CHECK(program.status == 0);
    CHECK_THAT(
        program.err,
        Contains("only 0 of 50 instructions were checked: a difference is waived: the instruction at 0"));
}

TEST_CASE("faults at a chip's pins are found, one after another", "[slow]") {
    const CoreFolder cores;
    cores.edit("pins.v", {{"        strobe <= 0;", "        if (executes || !reset_n) strobe <= 0;"},
                          {"word(pc + 2)", "operand(pc + 2)"}});
    const Outcome strobe = cores.check("pins");
    CHECK(strobe.status == 1);
    CHECK_THAT(strobe.err, Contains("the output strobe lasts more than a clock"));

    // The instruction at 251 has its branch operand at @IN, where a fetch must read 0.
    std::vector<int> image(253);
    image[0] = image[1] = 3;
    image[2] = 251;
    image[251] = image[252] = 4;
    cores.files.write("far.dec", fmt::format("{}", fmt::join(image, " ")));
    const std::vector<std::string> far = {"cosim", "far.dec", "--core", "pins.yaml", "--max-instructions",
                                          "20"};
    CHECK_THAT(cores.run(far).err, Contains("in instruction 2: the core branches to the wrong place"));
    CHECK(cores.check("pins", {"--waive", "long output strobe", "--waive", "251"}).status == 0);
}

TEST_CASE("a VHDL core that halts too soon or too late is caught", "[slow]") {
    const CoreFolder cores;
    cores.files.write("jump.dec", "3 3 -32768 0");
    const Outcome soon = cores.run({"cosim", "jump.dec", "--core", "serial.yaml", "--set",
                                    "cpu.halt.pc_from=40000", "--max-instructions", "5"});
    CHECK_THAT(soon.err, Contains("in instruction 1: the core halts too soon"));
    cores.files.write("jump.dec", "3 3 100 0");
    const Outcome late =
        cores.run({"cosim", "jump.dec", "--core", "serial.yaml", "--set", "cpu.halt.pc_from=100"});
    CHECK_THAT(late.err, Contains("in instruction 1: the core does not halt"));

    cores.files.write("echo.dec", "-1 9 3  9 -1 6  10 10 0  0 0");
    cores.files.write("text", "hi");
    const Outcome echo =
        cores.run({"run", "echo.dec", "--core", "serial.yaml", "--input", "text", "--max-instructions", "7"});
    CHECK(echo.out == "hi");
    CHECK_THAT(echo.err,
               Contains("only 6 of 7 instructions were checked: the input 0xffff does not fit in 'Rx_Byte'"));
}

TEST_CASE("a core that never writes gets a message that says so", "[slow]") {
    const CoreFolder cores;
    cores.edit("block_ram_core.yaml",
               {{"active: low", "active: high"}, {"write_enable: we", "write_enable: we && rst_n"}});
    const Outcome outcome =
        cores.check("block_ram_core", {"--hang-after", "200", "--wave", "w.fst", "--wave-last", "10"});
    CHECK(outcome.status == 1);
    CHECK_THAT(outcome.err,
               Contains("the core never writes: 'we && rst_n' has not been high in the 200 clocks"));
    CHECK_FALSE(cores.files.read("w.fst").empty());
}

TEST_CASE("run and test take a core, so that one suite covers it and the model", "[slow]") {
    const CoreFolder cores;
    cores.files.write("negate.sic", negate_inputs);
    cores.files.write("numbers", "3 -4");
    const Outcome ran = cores.run(
        {"run", "negate.sic", "--core", "pipelined.yaml", "--input", "numbers", "--max-instructions", "4"});
    CHECK(ran.status == 0);
    CHECK(ran.out == "-3\n4\n");
    CHECK(cores.run({"run", "negate.sic", "--core", "pipelined.yaml", "--engine", "jit"}).status == 2);
    cores.run({"run", "negate.sic", "--input", "numbers", "--max-instructions", "1", "--save", "s"});
    CHECK_THAT(cores.run({"run", "--restore", "s", "--core", "pipelined.yaml"}).err,
               Contains("has no start_pc"));

    cores.files.write("touch.dec", "255 6 3  6 6 3  0");
    cores.files.write("suite.yaml", R"(version: 1
cases:
  - {name: negates, machine: sic1, program: negate.sic, input: 3 -4, expect: {output: "-3\n4\n", cycles: 22}}
  - {name: halts, machine: sic1, program: touch.dec, expect: {stop: halted}}
  - {name: other, machine: xusto, program: "builtin:firmware/xusto/hello.xs2", expect: {stop: halted}}
)");
    const Outcome tested = cores.run({"test", "suite.yaml", "--core", "pipelined.yaml"});
    CHECK(tested.status == 1);
    CHECK_THAT(tested.out,
               Contains("ok      suite.yaml: negates [core]") && Contains("the core does not halt") &&
                   Contains("agrees with halt.stops: false") && Contains("1 passed, 1 failed, 1 skipped"));
    CHECK(cores.run({"run", "touch.dec", "-m", "sic1", "--core", "pipelined.yaml"}).status == 1);
}

TEST_CASE("a binding that does not fit its core is refused at the line to mend", "[slow]") {
    using Case = std::tuple<std::string, std::string, std::string, std::string>;
    const auto [core, from, to, message] = GENERATE(values<Case>({
        {"block_ram_core", "read_data: rdata", "read_data: rdat",
         ":11:14: error: read_data: block_ram_core has no port 'rdat'; did you mean 'rdata'?"},
        {"block_ram_core", "write_data: wdata", "write_data: wdat",
         ":13:15: error: write_data: block_ram_core has no port or signal 'wdat'; did you mean 'wdata'?"},
        {"block_ram_core", "read_data: rdata", "read_data: wdata", "'wdata' is an output"},
        {"block_ram_core", "read_data: rdata", "read_data: clk", "'clk' is already driven by 'clock'"},
        {"block_ram_core", "write_enable: we", "write_enable: we &&",
         ":14:17: error: write_enable: syntax error"},
        {"block_ram_core", "top: block_ram_core", "top: core",
         ":3:6: error: top: the files have no module 'core'"},
        {"block_ram_core", "cpu.wrap=false", "cpu.word_bits=16",
         "'wdata' has 8 bits, but subleq-cubff has 16-bit words"},
        {"four_phase", "tie: {hold: 0}", "",
         "nothing drives the input hold; to hold it low, add 'tie: {hold: 0}'"},
        {"closed", "{BITS: 16}", "{BIT: 16}", ":4:14: error: closed has no parameter 'BIT'"},
        {"closed", "ram.words", "ram.cells", "the core has no signal 'ram.cells'"},
        {"pins", "control[0]", "control[2]", "start: the bits of 'control' are [1:0]"},
        {"serial", "top: Serial", "top: Other", ":3:6: error: top: the files have no entity 'Other'"},
        {"serial", "{Width:", "{Depth:", ":4:14: error: Serial has no generic 'Depth'"},
    }));
    const CoreFolder cores;
    cores.edit(core + ".yaml", {{from, to}});
    const Outcome outcome = cores.check(core);
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Contains(message));
}

TEST_CASE("a malformed binding is refused at the line to mend") {
    using Case = std::tuple<std::string, std::string, std::string>;
    const auto [from, to, message] = GENERATE(values<Case>({
        {"version: 1", "version: 2", ":1:10: error: this Minuend reads only version 1 of the binding format"},
        {"latency: 1", "latancy: 1", ":15:3: error: unknown key 'latancy'; did you mean 'latency'?"},
        {"clock: clk\n", "", "missing key 'clock'"},
        {"[block_ram_core.v]", "[absent.v]", ":2:9: error: there is no file 'absent.v'"},
        {"subleq-cubff", "subleq-cubf", "did you mean 'subleq-cubff'?"},
        {"  read_address: raddr\n", "", "missing key 'address' or 'read_address'"},
        {"cpu.wrap=false", "cpu.wrapp=false", ":6:29: error: set: unknown key 'wrapp'; did you mean 'wrap'?"},
        {"latency: 1", "request: we", "'request' needs 'acknowledge'"},
        {"clock: clk", "clock: clk\ntie: [a]", "tie: expected a map"},
    }));
    const CoreFolder cores;
    cores.edit("block_ram_core.yaml", {{from, to}});
    const Outcome outcome = cores.check("block_ram_core");
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Contains(message));
}

TEST_CASE("the faults of GHDL 2.0's Verilog are mended, and sound Verilog is left alone") {
    const std::string netlist =
        "  with n1 select n2 <=\n    a when \"1\",\n    \"10\" when others;\n"
        "  with n1 select n3 <=\n    a when \"1\",\n    (1 downto 0 => 'x') when others;\n";
    const std::string sound =
        "    case (n1)\n      1'b1: n2 <= a;\n      default: n2 <= 2'b10;\n    endcase\n"
        "    case (n1)\n      1'b1: n3 <= 2'b01;\n      default: n3 <= 'x;\n    endcase\n"
        "  assign n4 = $signed(a) >>> b;\n  assign n5 = a >> b;\n";
    const std::string faulty = "    case (n1)\n      1'b1: n2 <= a;\n    endcase\n"
                               "    case (n1)\n      1'b1: n3 <= \"01\";\n    endcase\n"
                               "  assign n4 = $signed(a) >> b;\n  assign n5 = a >> b;\n";
    CHECK(hdl::repair_ghdl_verilog(faulty, netlist) == sound);
    CHECK(hdl::repair_ghdl_verilog(sound, netlist) == sound);
}

} // namespace minuend::test
