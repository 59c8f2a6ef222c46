#include "tests/hdl/verilog.hpp"

namespace minuend::test {
namespace {

using Catch::Contains;

Outcome check_bounded(const Scratch& scratch, const std::string& path, const Edits& edits,
                      std::vector<std::string> more) {
    scratch.write("core.v", edited_source(path, edits));
    more.insert(more.begin(), {"cosim", "--core", "core.v"});
    return run_with_cache(scratch, more);
}

} // namespace

TEST_CASE("the bounded check passes a core with a late branch, if two instructions fit", "[slow]") {
    const Scratch scratch;
    const auto check_for = [&](const char* clocks) {
        return check_bounded(scratch, "tests/hdl/cores/tape.v", {},
                             {"-m", "subleq-cubff", "--jitter", "0", "--formal", clocks});
    };
    const Outcome enough = check_for("14");
    CHECK(enough.status == 0);
    CHECK_THAT(enough.err, Contains("in every run of 14 clocks"));
    const Outcome too_few = check_for("8");
    CHECK(too_few.status == 2);
    CHECK_THAT(too_few.err, Contains("no run of 8 clocks retires two instructions"));
}

TEST_CASE("the bounded check refutes planted bugs, and saves the run", "[slow]") {
    using Case = std::tuple<std::string, std::string, std::string>;
    const auto [from, to, fault] = GENERATE(values<Case>({
        {"o_wb_dat - i_wb_dat;", "o_wb_dat - i_wb_dat + {7'd0, i_wb_dat == 77 && a == 99};",
         "writes the wrong data"},
        {"if (a == b)", "if (a == b && a != 253)", "does not read the port as often as it should"},
        {"end else if (i_wb_ack) begin", "end else begin", "changes a request before it is acknowledged"},
        {"pc > 252", "pc > 251", "halts or faults too soon"},
        {"pc > 252", "pc > 253", "does not halt"},
        {": pc + 3", ": pc + 4", "has gone on to the wrong instruction"},
    }));
    const Scratch scratch;
    const Outcome outcome = check_bounded(scratch, "hdl/examples/simple_core.v", {{from, to}},
                                          {"-m", "sic1-game", "--formal", "30", "--jitter",
                                           from.ends_with("begin") ? "1" : "0", "--wave", "run.vcd"});
    CHECK(outcome.status == 1);
    CHECK_THAT(outcome.err, Contains("refuted") && Contains(fault));
    CHECK_THAT(scratch.read("run.vcd"), Contains("o_wb_adr"));
}

} // namespace minuend::test
