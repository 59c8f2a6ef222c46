#include "tests/hdl/verilog.hpp"

#include <iterator>
#include <sstream>

namespace minuend::test {
namespace {

using Catch::Contains;

struct PlantedBug {
    std::string machine;
    Edits edits;
    std::string symptom;
};

const PlantedBug strict_comparison{
    "sic1", {{"value[WORD_BITS-1] || value == 0;", "value[WORD_BITS-1];"}}, "the next PC"};

/// The command line that ends a failure's report, without the program's name.
std::vector<std::string> repeat_arguments(const std::string& report) {
    const std::string start = "\n  minuend ";
    REQUIRE_THAT(report, Contains(start));
    std::istringstream line(report.substr(report.rfind(start) + start.size()));
    return {std::istream_iterator<std::string>(line), {}};
}

void require_caught(const PlantedBug& bug, const std::string& comparison = "clocks") {
    const Scratch scratch;
    scratch.write("bug.v", edited_verilog("subleq_core.v", bug.edits));
    const Outcome found = run_with_cache(
        scratch, {"cosim", "-m", bug.machine, "--random", "500", "--core", "bug.v", "--compare", comparison});
    CAPTURE(found.err);
    REQUIRE(found.status == 1);
    CHECK_THAT(found.err, Contains(bug.symptom));

    std::istringstream saved(scratch.read("cosim-failure.dec"));
    CHECK(std::distance(std::istream_iterator<long long>(saved), {}) <= 24);

    // The saved program fails in the same way, and only on the faulty core.
    std::vector<std::string> arguments = repeat_arguments(found.err);
    const Outcome repeated = run_with_cache(scratch, arguments);
    REQUIRE(repeated.status == 1);
    CHECK_THAT(found.err, Contains(repeated.err.substr(0, repeated.err.find("minuend: on this program"))));
    const auto core_flag = std::find(arguments.begin(), arguments.end(), "--core");
    arguments.erase(core_flag, core_flag + 2);
    CHECK_THAT(run_with_cache(scratch, arguments).err, Contains("the core agrees with the model"));
}

Outcome prove(const PlantedBug& bug, const Scratch& scratch) {
    Process proof(
        {"sh", source_path("hdl/formal/prove.sh"), source_path("hdl/parameters/" + bug.machine + ".txt"),
         scratch.write("bug.v", edited_verilog("subleq_core.v", bug.edits)), scratch.path("run.vcd")});
    return proof.wait(std::chrono::minutes(4));
}

} // namespace

TEST_CASE("cosim catches < for <=", "[slow]") {
    require_caught(strict_comparison);
}

TEST_CASE("cosim catches an interrupt that is taken an instruction late", "[slow]") {
    const PlantedBug bug{
        "esi",
        {{"wire interrupted  = subtracts && i_irq;",
          "reg late; wire interrupted = subtracts && late;"
          "always @(posedge i_clk) if (i_rst || (state == WRITE && i_wb_ack)) late <= i_irq;"}},
        "model: write of"};
    require_caught(bug);
    require_caught(bug, "instructions");
}

TEST_CASE("cosim catches a branch pointer that is read after the store", "[slow]") {
    PlantedBug bug{
        "esi-napkin",
        {{"indirect[BRANCH_SLOT] = new_branch[0];", "indirect[BRANCH_SLOT] = 0;"},
         {"else retire(next_pc, next_ends);",
          "else if (taken && branch[0]) start(VECTOR, round(branch)); else retire(next_pc, next_ends);"}},
        "model: pointer read"};
    require_caught(bug);
    bug.symptom = "mismatch at clock";
    require_caught(bug, "instructions");
}

TEST_CASE("cosim catches a second read of @IN", "[slow]") {
    PlantedBug bug{
        "sic1",
        {{"subtracts ? !same :", "subtracts ? 1 :"}, {"subtracts && same ? 0 : i_wb_dat", "i_wb_dat"}},
        "the direction differs"};
    require_caught(bug);
    bug.symptom = "reads a port once too often";
    require_caught(bug, "instructions");
}

TEST_CASE("cosim catches negative addresses that are rounded downward", "[slow]") {
    require_caught({"esi-napkin", {{"SIGNED_ADDRESSES && word", "0 && word"}}, "mismatch at clock"});
}

TEST_CASE("cosim catches a read that does not wait for its acknowledge", "[slow]") {
    PlantedBug bug{
        "subleq16", {{"else if (i_wb_ack)", "else if (i_wb_ack || state == TARGET)"}}, "model: target read"};
    require_caught(bug);
    bug.symptom = "changes a request before it is acknowledged";
    require_caught(bug, "instructions");
}

TEST_CASE("cosim catches a halt boundary that is one too high", "[slow]") {
    const PlantedBug bug{
        "sic1", {{"address >= {1'b0, HALT_FROM}", "address > {1'b0, HALT_FROM}"}}, "does not halt"};
    require_caught(bug);
}

TEST_CASE("cosim catches a saved PC that ignores the branch", "[slow]") {
    require_caught(
        {"esi-napkin", {{"SAVE_PC ? next_pc", "SAVE_PC ? following[WORD_BITS-1:0]"}}, "the data differs"});
}

TEST_CASE("cosim catches an unaligned pointer that does not fault", "[slow]") {
    const PlantedBug bug{"esi",
                         {{"~(fetching ? POINTER_BIT : 0)", "~(fetching ? POINTER_BIT : INSIDE_WORD)"}},
                         "misses a fault"};
    require_caught(bug);
    require_caught(bug, "instructions");
}

TEST_CASE("the proof refutes < for <=, with a run from reset", "[slow]") {
    const Scratch scratch;
    const Outcome outcome = prove(strict_comparison, scratch);
    CAPTURE(outcome.err);
    CHECK(outcome.status == 1);
    CHECK_THAT(outcome.out, Contains("refuted: a run from reset breaks"));
    CHECK_THAT(scratch.read("run.vcd"), Contains("o_wb_adr"));
}

TEST_CASE("the proof refutes a request that is not held", "[slow]") {
    const Scratch scratch;
    const Outcome outcome =
        prove({"sic1", {{"else if (i_wb_ack)", "else if (i_wb_ack || fetching)"}}}, scratch);
    CHECK(outcome.status == 1);
    CHECK_THAT(outcome.out, Contains("holds_a_request"));
}

TEST_CASE("the proof refutes a core that adds", "[slow]") {
    const Scratch scratch;
    const Outcome outcome = prove({"sic1", {{"i_wb_dat - value", "i_wb_dat + value"}}}, scratch);
    CHECK(outcome.status == 1);
    CHECK_THAT(outcome.out, Contains("data_is_right"));
}

TEST_CASE("a core that Yosys cannot read is neither proved nor refuted") {
    const Scratch scratch;
    CHECK(prove({"sic1", {{"endmodule", ""}}}, scratch).status == 2);
}

} // namespace minuend::test
