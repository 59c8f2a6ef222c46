#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"

#include <catch2/catch.hpp>
#include <filesystem>
#include <sstream>

namespace minuend::test {
namespace {

using Catch::Contains;

/// hdl/fpga/build.sh, with tools that only note what they are asked, since the real ones take long.
class FpgaFlow {
public:
    FpgaFlow() {
        add_tool("yosys", "echo SB_LUT4 1 >cells.txt");
        add_tool("nextpnr-ice40", R"(echo "$* " >out/nextpnr.log)");
        add_tool("icepack", R"(: >"$2")");
    }

    const Scratch& files() const { return files_; }

    Outcome build(const std::string& program, std::vector<std::string> options = {},
                  const std::string& minuend = build_path("minuend")) const {
        options.insert(options.begin(), {"sh", source_path("hdl/fpga/build.sh"), program, "out"});
        const std::string path = "PATH=" + files_.path("bin") + ":" + std::getenv("PATH");
        return run_process(options, {.folder = files_.folder(), .environment = {path, "MINUEND=" + minuend}});
    }

    std::vector<int> block_ram() const {
        std::istringstream text(files_.read("out/program.hex"));
        std::vector<int> bytes;
        for (int byte = 0; text >> std::hex >> byte;) {
            bytes.push_back(byte);
        }
        return bytes;
    }

    std::string nextpnr_options(const std::vector<std::string>& given) const {
        files_.write("p.img", "\xfe\xfd\x03");
        REQUIRE(build("p.img", given).status == 0);
        return files_.read("out/nextpnr.log");
    }

private:
    void add_tool(const std::string& name, const std::string& command) const {
        std::filesystem::permissions(files_.write("bin/" + name, "#!/bin/sh\n" + command + "\n"),
                                     std::filesystem::perms::owner_all);
    }

    Scratch files_;
};

} // namespace

TEST_CASE("the bitstream holds a program's words, whatever form its file has") {
    const auto [name, content] = GENERATE(table<std::string, std::string>({{"p.img", "\xfe\xfd\x03"},
                                                                           {"p.dec", "-2 253 3\n"},
                                                                           {"P.DEC", "-2 253 3\n"},
                                                                           {"p.hex", "fe fd 03\n"},
                                                                           {"p.sic", "subleq @OUT, @IN\n"}}));
    const FpgaFlow flow;
    flow.files().write(name, content);
    const Outcome outcome = flow.build(name);
    CAPTURE(name, outcome.err);
    REQUIRE(outcome.status == 0);
    std::vector<int> expected{254, 253, 3};
    expected.resize(256);
    CHECK(flow.block_ram() == expected);
}

TEST_CASE("text that cannot be read as a program makes no bitstream") {
    const FpgaFlow flow;
    flow.files().write("p.dec", "-2 253 3\n");
    flow.files().write("p.txt", "-2 253 3\n");
    flow.files().write("bad.dec", "-2 oops\n");
    for (const auto& [outcome, message] : {std::pair(flow.build("p.dec", {}, "absent"), "is not a raw image"),
                                           std::pair(flow.build("p.txt"), "looks like decimal text"),
                                           std::pair(flow.build("bad.dec"), "bad.dec:1:"),
                                           std::pair(flow.build("none.img"), "cannot read none.img")}) {
        CHECK(outcome.status == 2);
        CHECK_THAT(outcome.err, Contains(message));
    }
    CHECK_FALSE(std::filesystem::exists(flow.files().path("out/sic1.bin")));
}

TEST_CASE("an option for nextpnr takes the place of its default") {
    const FpgaFlow flow;
    CHECK_THAT(flow.nextpnr_options({}), Contains("--hx8k --package ct256 --freq 80 --seed 1 "));
    CHECK_THAT(flow.nextpnr_options({"--package", "bg121"}),
               Contains("--hx8k ") && Contains("--package bg121 ") && !Contains("ct256"));
    CHECK_THAT(flow.nextpnr_options({"--freq=12", "--seed", "7"}),
               Contains("ct256") && !Contains("--freq 80") && !Contains("--seed 1"));
    CHECK_THAT(flow.nextpnr_options({"--up5k"}),
               Contains("--up5k ") && !Contains("--hx8k") && !Contains("--package"));
    CHECK_THAT(flow.build("p.img", {"--asc", "mine.asc"}).err, Contains("leave out --asc"));
}

} // namespace minuend::test
