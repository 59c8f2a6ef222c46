#include "core/archive.hpp"
#include "core/error.hpp"
#include "core/io/compression.hpp"
#include "machines/soup/analysis.hpp"
#include "machines/soup/experiment.hpp"
#include "machines/soup/pattern_file.hpp"
#include "tests/machines/soup/replicators.hpp"
#include "tests/support/paths.hpp"

#include <brotli/encode.h>
#include <catch2/catch.hpp>
#include <sstream>

namespace minuend::soup {
namespace {

using Catch::Contains;

Observer null_observer() {
    return {[](const Measurement&, const Bytes&) {}};
}

Checkpoint run_to_end(const Checkpoint& start, const Bytes& plant, const ExecutionOptions& execution = {}) {
    Experiment experiment(start, plant, execution, null_observer());
    while (!experiment.stop_reason()) {
        experiment.advance();
    }
    return experiment.checkpoint();
}

Checkpoint small_start(std::uint64_t programs) {
    return {{.dialect = Dialect::relative, .programs = programs, .seed = 3},
            {.epochs = 41, .log_interval = 4}};
}

/// Has repeated edges, and programs with none.
std::vector<Edge> uneven_pattern() {
    std::vector<Edge> edges;
    for (std::uint32_t i = 0; i < 120; ++i) {
        if (const Edge edge{i * 7 % 41, (i * i + 3) % 96}; edge.from != edge.to) {
            edges.push_back(edge);
        }
    }
    return edges;
}

/// cubff's rows were made with Brotli 1.0. Later versions pack a soup into a few bytes more or fewer, and the
/// entropy in the row moves by just as many bits.
void check_row(Measurement measured, bool with_replicators, const std::string& row) {
    if (BrotliEncoderVersion() < (1U << 24 | 1U << 12)) {
        CHECK(log_row(measured, with_replicators) == row + '\n');
        return;
    }
    std::istringstream fields(row);
    Measurement wanted;
    char comma = 0;
    fields >> wanted.epochs >> comma >> wanted.brotli_size >> comma >> wanted.programs >> comma >>
        wanted.higher_entropy;
    CHECK(measured.brotli_size == Approx(wanted.brotli_size).margin(16));
    CHECK(measured.higher_entropy + measured.bits_per_byte() ==
          Approx(wanted.higher_entropy + wanted.bits_per_byte()).epsilon(0).margin(2e-6));
    measured.brotli_size = wanted.brotli_size;
    measured.higher_entropy = wanted.higher_entropy;
    CHECK(log_row(measured, with_replicators) == row + '\n');
}

/// The last row of the log and the soup's CRC-32 are those that cubff gave.
void check_like_cubff(const Checkpoint& start, unsigned copies, const std::string& row, std::uint32_t crc,
                      unsigned threads = 1) {
    for (const std::string& kernel : kernel_names()) {
        CAPTURE(kernel, row);
        const Checkpoint end = run_to_end(start, replicators(Dialect::relative, copies), {threads, kernel});
        check_row(end.history.back(), start.schedule.count_replicators, row);
        CHECK(checksum(end.state.bytes) == crc);
    }
}

TEST_CASE("each mode gives cubff's soup") {
    Checkpoint start = small_start(96);
    SoupConfig& config = start.config;
    SECTION("rsubleq4") {
        check_like_cubff(start, 2, "41,438,96,2.666786", 0x781e155f);
    }
    SECTION("subleq") {
        config.dialect = Dialect::direct_branch;
        check_like_cubff(start, 2, "41,6143,96,-0.081777", 0x6a70fdfb);
    }
    SECTION("zero start") {
        config.zero_start = true;
        config.mutation_threshold = threshold_for(1.0 / 128);
        check_like_cubff(start, 2, "41,1921,96,2.153481", 0x7a16c302);
    }
    SECTION("fixed order") {
        config.programs = 128;
        config.order = Order::fixed;
        check_like_cubff(start, 2, "41,868,128,2.357419", 0xd4085078);
    }
    SECTION("no permutation") {
        config.programs = 98;
        config.order = Order::none;
        check_like_cubff(start, 2, "41,3753,98,1.756939", 0x5c190998);
    }
    SECTION("pattern") {
        config.order = Order::pattern;
        config.pattern = uneven_pattern();
        check_like_cubff(start, 2, "41,5694,96,0.272440", 0xd1c6daff);
    }
    SECTION("grid") {
        config.order = Order::grid;
        config.grid_width = 16;
        check_like_cubff(start, 2, "41,1799,96,2.294894", 0xcdc36fb9);
    }
    SECTION("resets, which skip the last few programs") {
        config.programs = 70;
        config.reset_interval = 8;
        check_like_cubff(start, 2, "41,4484,70,-0.053897", 0x6533be2e);
    }
}

TEST_CASE("stop conditions leave cubff's soup, even with asynchronous measurements", "[threads]") {
    const unsigned threads = GENERATE(1, 3);
    Checkpoint start = small_start(1024);
    SECTION("replicators") {
        start.schedule.count_replicators = true;
        start.schedule.stop_at_replicators = 100;
        check_like_cubff(start, 8, "13,51155,1024,0.985601,193", 0x6df79936, threads);
    }
    SECTION("bits per byte") {
        start.schedule.stop_below_bits_per_byte = 3;
        check_like_cubff(start, 8, "21,13750,1024,2.436014", 0x93df561d, threads);
    }
    SECTION("takeover") {
        start.schedule.takeover_entropy = 0.98;
        start.schedule.stop_at_takeover = true;
        check_like_cubff(start, 8, "13,51155,1024,0.985601", 0x6df79936, threads);
    }
}

TEST_CASE("cubff's golden logs are reproduced", "[slow][threads]") {
    const auto log_of = [](Dialect dialect) {
        std::string log;
        const Checkpoint start{{.dialect = dialect, .seed = 10248}, {.epochs = 257}};
        for (const Measurement& row : run_to_end(start, {}, {2}).history) {
            log += log_row(row, false);
        }
        return log;
    };
    CHECK(log_of(Dialect::relative) == "1,8388613,131072,-0.000033\n65,8388613,131072,-0.001932\n"
                                       "129,8388613,131072,-0.002752\n193,8388613,131072,-0.003142\n"
                                       "257,8388613,131072,-0.003207\n");
    // Brotli 1.0 packs the last soup into four bytes fewer than Brotli 1.1 does.
    const std::string start = "1,8388613,131072,-0.000038\n65,8388613,131072,-0.004219\n"
                              "129,8388613,131072,-0.006448\n193,8388613,131072,-0.007402\n";
    CHECK_THAT(log_of(Dialect::direct_branch), Catch::Equals(start + "257,8388617,131072,-0.007872\n") ||
                                                   Catch::Equals(start + "257,8388613,131072,-0.007868\n"));
}

TEST_CASE("a takeover is the same on any kernel and any number of threads", "[threads]") {
    const Dialect dialect = GENERATE(from_range(all_dialects));
    Checkpoint start{{.dialect = dialect, .programs = 2050, .seed = 5}, {.epochs = 33, .log_interval = 16}};
    if (GENERATE(false, true)) {
        start.config.order = Order::grid;
        start.config.grid_width = 5;
    }
    const Bytes plant = replicators(dialect, 600);
    const Checkpoint expected = run_to_end(start, plant, {1, "plain"});
    CHECK(expected.history.back().higher_entropy > 1);
    CHECK((encode_checkpoint(run_to_end(start, plant, {1})) == encode_checkpoint(expected)));
    CHECK((encode_checkpoint(run_to_end(start, plant, {5})) == encode_checkpoint(expected)));
}

Checkpoint unusual_start() {
    Checkpoint start = small_start(96);
    start.config.order = Order::pattern;
    start.config.pattern = uneven_pattern();
    start.config.reset_interval = 8;
    start.config.mutation_threshold = threshold_for(0.01);
    return start;
}

TEST_CASE("resuming at any epoch equals an uninterrupted run") {
    const Bytes plant = replicators(Dialect::relative, 2);
    const Bytes expected = encode_checkpoint(run_to_end(unusual_start(), plant));
    Experiment experiment(unusual_start(), plant, {}, null_observer());
    for (int epoch = 0; epoch <= 41; ++epoch, experiment.advance()) {
        CAPTURE(epoch);
        const Checkpoint saved = decode_checkpoint(encode_checkpoint(experiment.checkpoint()), "saved");
        REQUIRE((encode_checkpoint(run_to_end(saved, {})) == expected));
    }
}

TEST_CASE("a checkpoint of format 1 resumes") {
    Checkpoint saved = read_checkpoint(test::source_path("tests/samples/soup-1.checkpoint"));
    CHECK(saved.state.epochs == 20);
    CHECK(saved.history.size() == 5);
    saved.schedule.epochs = 41;
    CHECK(checksum(run_to_end(saved, {}).state.bytes) == 0xcdc36fb9);
}

TEST_CASE("a damaged checkpoint is refused") {
    const Bytes good = encode_checkpoint(run_to_end(small_start(2), {}));
    for (std::size_t at = 0; at < good.size(); ++at) {
        Bytes bad = good;
        bad[at] ^= 0x10;
        REQUIRE_THROWS_WITH(decode_checkpoint(bad, "flipped"), Contains("'flipped'"));
        REQUIRE_THROWS_WITH(decode_checkpoint(std::span(good).first(at), "short"), Contains("'short'"));
    }
    Checkpoint forged = run_to_end(unusual_start(), {});
    Bytes file;
    forged.config.pattern[0].to = 96;
    CHECK_THROWS_WITH(Archive::saving(file)(forged.config), Contains("does not fit"));
    CHECK_THROWS_WITH(Archive::loading(file)(forged.config), Contains("does not fit"));
}

TEST_CASE("cubff's checkpoints load") {
    Checkpoint start = small_start(70);
    start.config.reset_interval = 8;
    start.schedule.epochs = 17;
    Checkpoint halfway = run_to_end(start, replicators(Dialect::relative, 2));
    Bytes file;
    std::array<std::uint64_t, 3> header{3, 70, 17};
    Archive::saving(file)(header);
    file.insert(file.end(), halfway.state.bytes.begin(), halfway.state.bytes.end());

    const Checkpoint loaded = decode_checkpoint(file, "16.dat");
    CHECK_FALSE(loaded.has_settings);
    start.state = loaded.state;
    start.schedule.epochs = 41;
    CHECK(checksum(run_to_end(start, {}).state.bytes) == 0x6533be2e);

    file.pop_back();
    CHECK_THROWS_WITH(decode_checkpoint(file, "16.dat"), Contains("damaged cubff checkpoint"));
}

TEST_CASE("mutation rates round as cubff's do, and print so as to read back") {
    CHECK(threshold_for(1.0 / 4096) == 1 << 18);
    CHECK(threshold_for(1.5 / (1 << 30)) == 2);
    CHECK(rate_text(threshold_for(0.001)) == "0.001");
    CHECK(rate_text(1 << 18) == "0.000244140625");
    for (std::uint32_t threshold = 0; threshold <= 1 << 30; threshold += threshold / 3 + 1) {
        CHECK(threshold_for(std::stod(rate_text(threshold))) == threshold);
    }
}

TEST_CASE("patterns are read however they were saved, and errors give their position") {
    const auto parse = [](std::string_view text) {
        return parse_pattern(SourceText::from_bytes("p", text), 4);
    };
    const std::vector<Edge> expected{{0, 1}, {3, 2}, {0, 1}};
    CHECK((parse("0 1\n3 2\n0 1\n") == expected));
    CHECK((parse("\xEF\xBB\xBF# caf\xC3\xA9\r\n0\t1 3 \r\n\r\n2 # two\r\n0 1") == expected));
    CHECK_THROWS_WITH(parse("0 1\n2 4"), Contains("p:2:3") && Contains("0 to 3"));
    CHECK_THROWS_WITH(parse("0 99999999999999999999999"), Contains("0 to 3"));
    CHECK_THROWS_WITH(parse("0,1"), Contains("p:1:2"));
    CHECK_THROWS_WITH(parse("2 2"), Contains("itself"));
    CHECK_THROWS_WITH(parse("0 1 2\n\n"), Contains("p:1:5") && Contains("no partner"));
    CHECK_THROWS_WITH(parse("# none"), Contains("no pairs"));
}

TEST_CASE("programs are ranked by frequency, and disassembled as they execute") {
    Bytes soup;
    for (const std::uint8_t fill : {7, 9, 8, 9, 8, 9, 6}) {
        soup.insert(soup.end(), program_bytes, fill);
    }
    const std::vector<CommonProgram> common = most_common(soup, 3);
    REQUIRE(common.size() == 3);
    CHECK((common[0].first == 1 && common[0].copies == 3));
    CHECK((common[1].first == 2 && common[1].copies == 2));
    CHECK((common[2].first == 0 && common[2].copies == 1));
    CHECK(most_common(soup, 100).size() == 4);

    CHECK_THAT(disassemble(Dialect::relative, replicators(Dialect::relative)),
               Contains("  16: 0d 08 f9 f4  [29] = [24] - [9]; if <= 0 goto 4\n"
                        "  20: 09 06 06 6b  [29] = [26] - [26]; if <= 0 halt\n"
                        "  24: f8 37 00 01 c0 00"));
    CHECK_THAT(disassemble(Dialect::pointer_branch, replicators(Dialect::pointer_branch)),
               Catch::StartsWith("   0: 18 18 05     [24] -= [24]; if <= 0 goto [5]\n"));
}

} // namespace
} // namespace minuend::soup
