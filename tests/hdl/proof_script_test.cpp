#include "tests/hdl/verilog.hpp"

#include <filesystem>
#include <regex>

namespace minuend::test {
namespace {

/// A copy of the proof, whose files a test may spoil.
class ProofCopy {
public:
    ProofCopy() {
        for (const char* name : {"formal/prove.sh", "formal/induction.sh", "formal/subleq_properties.v",
                                 "subleq_core.v", "parameters/sic1.txt"}) {
            files_.write(name, edited_verilog(name, {}));
        }
    }

    const Scratch& files() const { return files_; }

    void check_refused(const std::string& reason, const std::vector<std::string>& environment = {}) const {
        const Outcome outcome = run_process({"sh", "formal/prove.sh", "parameters/sic1.txt"},
                                            {.folder = files_.folder(), .environment = environment});
        CHECK(outcome.status == 2);
        CHECK(outcome.out.empty());
        CHECK_THAT(outcome.err, Catch::Contains(reason));
    }

private:
    Scratch files_;
};

} // namespace

TEST_CASE("the proof refuses a model with no assertions", "[slow]") {
    const ProofCopy proof;
    const std::string name = "formal/subleq_properties.v";
    proof.files().write(name, std::regex_replace(proof.files().read(name),
                                                 std::regex(R"((\w+: )?assert \(.*\);)"), "begin end"));
    proof.check_refused("the model has no assertions");
}

TEST_CASE("the proof refuses a model from which Yosys has dropped an assertion", "[slow]") {
    const ProofCopy proof;
    const std::string yosys = proof.files().write("bin/yosys", R"(#!/bin/sh
PATH=${PATH#*:} yosys "$@" && sed -i '/^; yosys-smt2-assert 0 /d' model.smt2
)");
    std::filesystem::permissions(yosys, std::filesystem::perms::owner_all);
    proof.check_refused("the model has only",
                        {"PATH=" + proof.files().path("bin") + ":" + std::getenv("PATH")});
}

TEST_CASE("the proof refuses a core that assumes its way out", "[slow]") {
    const ProofCopy proof;
    proof.files().write(
        "subleq_core.v",
        edited_verilog("subleq_core.v", {{"endmodule", "always @* assume (i_rst); endmodule"}}));
    proof.check_refused("may assume only the first reset");
}

TEST_CASE("the proof refuses parameters that it would ignore") {
    const ProofCopy proof;
    proof.files().write("parameters/sic1.txt", GENERATE("", "WORD_BITS=8\nINDIRECT = 1\n"));
    proof.check_refused("must hold lines of NAME=VALUE");
}

} // namespace minuend::test
