#include "core/io/compression.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"

#include <catch2/catch.hpp>
#include <fstream>
#include <iterator>
#include <sstream>

using namespace minuend;

namespace {

std::string times(std::size_t count,
                  const std::function<std::string(const std::string&, const std::string&)>& line) {
    std::string text;
    for (std::size_t index = 0; index < count; ++index) {
        text += line(std::to_string(index), std::to_string(index + 1));
    }
    return text;
}

std::string times(std::size_t count, const std::string& piece) {
    return times(count, [&](const std::string&, const std::string&) { return piece; });
}

/// Runs a command under caps of 1 GiB and 20 seconds of CPU time, and expects an error that contains
/// `message`.
void check_refused(const test::Scratch& scratch, const std::string& arguments, const std::string& message) {
    std::vector<std::string> command{"sh", "-c", "ulimit -t 20 && exec \"$@\"", "sh",
                                     test::build_path("minuend")};
    std::istringstream words(arguments);
    command.insert(command.end(), std::istream_iterator<std::string>(words), {});
    const test::Outcome outcome =
        test::run_process(command, {.folder = scratch.folder(), .max_memory_bytes = 1 << 30});
    INFO(arguments << ", for: " << message);
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Catch::Contains(message));
}

void check_file_refused(const std::string& command, const std::string& name, const std::string& contents,
                        const std::string& message) {
    const test::Scratch scratch;
    scratch.write(name, contents);
    check_refused(scratch, command + " " + name, message);
}

} // namespace

TEST_CASE("YAML that expands without bound is refused", "[slow]") {
    const auto check = [](const std::string& yaml, const std::string& message) {
        check_file_refused("machines", "m.yaml", yaml, message);
    };
    check(std::string((1 << 20) + 1, '#'), "at most 1 MiB");
    check(std::string(100'000, '['), "more than 64 levels");
    check(times(100'000, "- "), "more than 64 levels");
    check(
        "a0: &a0 x\n" +
            times(100, [](auto old, auto next) { return "a" + next + ": &a" + next + " [*a" + old + "]\n"; }),
        "more than 64 levels");
    check("a0: &a0 x\n" + times(50,
                                [](auto old, auto next) {
                                    return "a" + next + ": &a" + next + " [*a" + old + ", *a" + old + "]\n";
                                }),
          "500,000 values");
    check("a: &a " + std::string(100'000, 'x') + "\nb: [" + times(1000, "*a, ") + "]", "32 MiB");
    check("extends: sic1\ndevices:\n" +
              times(1025, [](auto name, auto) { return "  d" + name + ": {type: halt}\n"; }),
          "at most 1024 devices");

    const test::Scratch scratch;
    for (int link = 0; link < 40; ++link) {
        scratch.write(std::to_string(link) + ".yaml", "extends: " + std::to_string(link + 1) + ".yaml");
    }
    check_refused(scratch, "machines 0.yaml", "more than 32 files deep");

    check_file_refused(
        "test", "s.yaml",
        "defaults: {machine: sic1, input: " + std::string(500'000, '1') + "}\ncases:\n" +
            times(5000, [](auto name, auto) { return "- {name: " + name + ", expect: {cycles: 1}}\n"; }),
        "the defaults pass the limit of 32 MiB");
}

TEST_CASE("assembly that expands without bound is refused", "[slow]") {
    const auto check = [](const std::string& name, const std::string& source, const std::string& message) {
        check_file_refused("asm -o out.img", name, source, message);
    };
    check("a.s", ".macro m\nm\nm\n.endm\nm\n", "more than 200 deep");
    check("a.s", ".include \"a.s\"\n", "more than 200 deep");
    check("a.s", ".rept 100000\n.rept 100000\n.word 1\n.endr\n.endr\n", "10,000,000 statements");
    check("a.s", ".macro m a\nm \\a\\a\n.endm\nm x\n", "expands to more than");
    check("a.s", ".zero 100000000000\n", "does not fit");
    check("a.s", ".word " + std::string(100'000, '('), "more than 1000 deep");
    check("a.evo", ".MACRO $M\n$M\n.ENDM\n$M\n", "uses itself");
    check("a.evo", ".FILE \"a.evo\"\n", "loop");
    check("a.evo",
          ".MACRO $M0\n.ENDM\n" +
              times(60,
                    [](auto old, auto next) {
                        return ".MACRO $M" + next + "\n$M" + old + "\n$M" + old + "\n.ENDM\n";
                    }) +
              "$M60\n",
          "2,000,000 words");
    check("a.sic", times(10'000, "subleq 1, 2\n"), "memory holds 253");
}

TEST_CASE("a long source takes memory in proportion to its text", "[slow]") {
    const test::Scratch scratch;
    constexpr std::uint64_t lines = 1'000'000;
    // Written in pieces, as a child's peak starts from the size of this process.
    std::ofstream file(scratch.path("long.s"));
    for (std::uint64_t line = 0; line < lines; ++line) {
        file << "subleq T0, T1\n";
    }
    file.close();
    scratch.write("short.s", "subleq T0, T1\n");
    const auto peak_for = [&](const char* source) {
        const test::Outcome outcome =
            test::run_minuend({"asm", source, "-o", "a.img"}, {.folder = scratch.folder()});
        REQUIRE(outcome.status == 0);
        return outcome.peak_resident_bytes;
    };
    const std::uint64_t base = peak_for("short.s");
    CHECK(peak_for("long.s") < base + 120 * lines);
    CHECK(scratch.read("a.img").size() == 4096 + 12 * lines);
}

TEST_CASE("an oversized file is refused", "[slow]") {
    const test::Scratch scratch;
    for (const std::string name : {"huge.s", "huge.img", "huge.xs2"}) {
        REQUIRE(truncate(scratch.write(name, "").c_str(), off_t{8} << 30) == 0);
    }
    check_refused(scratch, "run huge.s -m subleq16", "limit of");
    check_refused(scratch, "run huge.img -m subleq16", "limit of 512 MiB");
    check_refused(scratch, "run huge.xs2", "limit of 16 MiB");

    const Bytes frame = compress_zstd(Bytes(8 << 20));
    scratch.write("bomb.img.zst", times(1000, std::string(frame.begin(), frame.end())));
    check_refused(scratch, "run bomb.img.zst -m subleq16", "512 MiB");
}

TEST_CASE("an oversized machine is refused", "[slow]") {
    const test::Scratch scratch;
    check_refused(scratch, "machines esi --set devices.ram.size=17GiB", "at most 16 GiB");
    check_refused(scratch, "machines esi", "will not reserve 1.5 GiB");
    check_refused(scratch, "machines esi --set devices.screen.width=8193", "the most is 8,192");
    check_refused(scratch, "run evochora --set devices.world.shape=[100000,100000]", "1,073,741,824 cells");
    check_refused(scratch, "soup -m subleq --programs 1000000000", "16,777,216");
    check_refused(scratch, "soup -m subleq --grid 4294967296x4294967296", "16,777,216");
}
