#include "tests/hdl/fpga_flow.hpp"

namespace minuend::test {

using Catch::Contains;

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
    for (const auto& [outcome, message] :
         {std::pair(flow.build("p.dec", {}, "absent"), "is not a raw image"),
          std::pair(flow.build("p.txt"), "looks like decimal text"),
          std::pair(flow.build("bad.dec"), "bad.dec:1:"),
          std::pair(flow.build("none.img", {}, "absent"), "cannot read none.img"),
          std::pair(flow.build("none.img"), "none.img")}) {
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

TEST_CASE("a raw image needs no minuend, and a built-in program needs no file") {
    const FpgaFlow flow;
    flow.files().write("p.img", "\x07\x08");
    REQUIRE(flow.build("p.img", {}, "absent").status == 0);
    CHECK(flow.block_ram().at(1) == 8);
    REQUIRE(flow.build("sic1/sort", {"--system=sic1-pipeline"}).status == 0);
    CHECK(flow.block_ram().at(1) == 253);
    CHECK(std::filesystem::exists(flow.files().path("out/sic1-pipeline.bin")));
}

TEST_CASE("subleq16 is built for the iCEBreaker unless another board is described") {
    const FpgaFlow flow;
    CHECK_THAT(flow.nextpnr_options({"--system", "subleq16"}),
               Contains("--up5k --package sg48 --freq 12 ") && Contains("/icebreaker.pcf "));
    CHECK(flow.files().read("out/subleq16.parameters") ==
          "PROGRAM_WORDS=2\nRAM_WORDS=65535\nCLOCKS_PER_BIT=104\n");
    CHECK(flow.block_ram() == std::vector{0xFDFE, 3});
    CHECK_THAT(flow.nextpnr_options({"--system", "subleq16", "--package", "uwg30"}), !Contains("--pcf"));

    flow.files().write("my pins.pcf", "");
    CHECK_THAT(flow.nextpnr_options({"--system", "subleq16", "--hx8k", "--package=ct256", "--pcf",
                                     "my pins.pcf", "--freq", "25", "--baud", "9600"}),
               Contains("--hx8k --package ct256 --freq 25 ") && Contains("--pcf my pins.pcf "));
    CHECK(flow.files().read("out/subleq16.parameters") ==
          "PROGRAM_WORDS=2\nRAM_WORDS=4096\nCLOCKS_PER_BIT=2604\n");
}

TEST_CASE("a program that is too large for the bitstream is left to the loader") {
    const FpgaFlow flow;
    for (const auto& [words, kept] : {std::pair(7168U, "7168"), std::pair(7169U, "0")}) {
        flow.files().write("p.img", std::string(2 * std::size_t{words}, '\x01'));
        const Outcome outcome = flow.build("p.img", {"--system", "subleq16"});
        CHECK(outcome.status == 0);
        CHECK((outcome.err.find("The board will wait for it") != std::string::npos) == (words == 7169));
        CHECK_THAT(flow.files().read("out/subleq16.parameters"),
                   Contains(std::string("PROGRAM_WORDS=") + kept + "\n"));
    }
    CHECK_THAT(flow.build("p.img", {"--system", "subleq16", "--hx8k"}).err,
               Contains("has 7169 words, but the RAM of the hx8k holds 4096"));
}

TEST_CASE("the FPGA build says what is wrong with an option") {
    const auto [options, message] = GENERATE(table<std::vector<std::string>, std::string>({
        {{"--system", "esi"}, "there is no system 'esi'"},
        {{"--system"}, "--system needs a value"},
        {{"--baud", "9600"}, "sic1 has no serial line"},
        {{"--pcf", "none.pcf"}, "cannot read none.pcf"},
        {{"--system", "subleq16", "--baud", "921600", "--freq", "5"}, "cannot make 921600 baud"},
        {{"--system", "subleq16", "--baud", "fast"}, "cannot make fast baud"},
        {{"--system", "subleq16", "--lp384"}, "does not fit the part lp384"},
    }));
    const FpgaFlow flow;
    flow.files().write("p.dec", "1 2 3\n");
    const Outcome outcome = flow.build("p.dec", options);
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Contains(message));
}

} // namespace minuend::test
