#include "tests/hdl/fpga_flow.hpp"
#include "tests/hdl/verilog.hpp"

namespace minuend::test {
namespace {

Outcome prove_pipeline(const Edits& edits) {
    const Scratch scratch;
    const std::string core = scratch.write("core.v", edited_verilog("sic1/sic1_pipeline.v", edits));
    Process process({"sh", source_path("hdl/sic1/prove.sh"), core});
    return process.wait(std::chrono::minutes(4));
}

} // namespace

TEST_CASE("the pipeline's proof refutes a planted bug, and names a property that it breaks", "[slow]") {
    const auto [edits, property] = GENERATE(table<Edits, std::string>({
        {{{"(e_writes && is_part_of(e_a, d_pc))", "1'b0"}}, ""},
        {{{"e_writes && i_b == e_a", "1'b0"}}, "_the_difference"},
        {{{"if (!output_waits) w_result", "w_result"}}, "holds_its_output"},
        {{{"!redirect && !i_rst", "1'b0"}}, "makes_progress"},
    }));
    const Outcome outcome = prove_pipeline(edits);
    CAPTURE(edits.front().first, outcome.err);
    CHECK(outcome.status == 1);
    CHECK_THAT(outcome.out,
               Catch::StartsWith("refuted: a run from reset breaks ") && Catch::Contains(property));
}

TEST_CASE("the pipeline's proof refuses a core that assumes its way out", "[slow]") {
    const Outcome outcome = prove_pipeline({{"endmodule", "always @* assume (i_rst); endmodule"}});
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Catch::Contains("may assume only the first reset"));
}

TEST_CASE("the pipelined SIC-1 agrees with the model through its binding", "[slow]") {
    const Scratch scratch;
    const std::string binding = source_path("hdl/sic1/sic1_pipeline.yaml");
    scratch.write("numbers", "50 3 99 3 0");
    const Outcome sorted =
        run_with_cache(scratch, {"cosim", "sic1/sort", "--core", binding, "--input", "numbers"});
    CAPTURE(sorted.err);
    CHECK(sorted.status == 0);
    CHECK(sorted.out == "3\n3\n50\n99\n0\n");

    const Outcome random = run_with_cache(scratch, {"cosim", "--random", "200", "--core", binding});
    CHECK(random.status == 0);
    CHECK_THAT(random.err, Catch::Contains("self-modified instruction") && !Catch::Contains("not reached"));
}

TEST_CASE("the FPGA build counts the pipeline's cells, and its clocks on the sort firmware", "[slow]") {
    const FpgaFlow flow(FpgaFlow::Yosys::real);
    const Outcome outcome = flow.build("sic1/sort", {"--system", "sic1-pipeline"});
    CAPTURE(outcome.err);
    REQUIRE(outcome.status == 0);
    CHECK(std::stoi(outcome.out) > 100);
    CHECK(std::stoi(outcome.out) < 300);
    CHECK_THAT(outcome.out, Catch::Contains(" 5 block RAM, 100.0 MHz, 69.0 million instructions a second\n"
                                            "1.45 clocks an instruction"));
}

} // namespace minuend::test
