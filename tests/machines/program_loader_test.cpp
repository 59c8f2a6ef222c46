#include "core/io/compression.hpp"
#include "machines/loader.hpp"
#include "machines/program/firmware.hpp"
#include "machines/program/machine_choice.hpp"
#include "machines/program/warnings.hpp"
#include "tests/support/echo_guest.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"
#include "tests/support/rig.hpp"

#include <catch2/catch.hpp>
#include <random>
#include <unistd.h>

using namespace minuend;
using namespace std::string_literals;
using Catch::Contains;

namespace {

std::string image_from(const std::string& name, const std::string& contents,
                       const std::string& machine = "esi") {
    const test::Scratch scratch;
    const Description description = load_description(test::registry(), machine);
    const Bytes image = load_program(test::registry(), description, scratch.write(name, contents)).image;
    return {image.begin(), image.end()};
}

std::string packed_by(const std::string& tool, const std::string& bytes) {
    const test::Outcome outcome = test::run_process({tool, "-1", "-c"}, {.input = bytes});
    REQUIRE(outcome.status == 0);
    return outcome.out;
}

std::string warnings_for(const std::string& name, const std::string& contents,
                         const std::string& machine = "esi") {
    const test::Scratch scratch;
    const Description description = load_description(test::registry(), machine);
    return warnings_about(test::registry(), description,
                          load_program(test::registry(), description, scratch.write(name, contents)));
}

std::string noisy_image(std::size_t words) {
    std::mt19937 random(1);
    std::vector<std::int32_t> values(words);
    for (std::int32_t& value : values) {
        value = static_cast<std::int32_t>(random());
    }
    return test::image_of_words(values);
}

} // namespace

TEST_CASE("a compressed image loads under any name, and never loads damaged") {
    const std::string tool = GENERATE("xz", "gzip", "zstd", "bzip2");
    const std::string image = noisy_image(GENERATE(30, 50'000));
    const std::string packed = packed_by(tool, image);
    CAPTURE(tool, image.size());
    CHECK((image_from("a.img", packed) == image));
    CHECK((image_from("a.img", packed + packed) == image + image));

    for (const std::size_t size : {std::size_t{10}, std::size_t{20}, packed.size() / 2, packed.size() - 1}) {
        CAPTURE(size);
        CHECK_THROWS_WITH(image_from("a.gz", packed.substr(0, size)),
                          Contains("truncated") && !Contains("\n"));
    }
    CHECK_THROWS_WITH(image_from("a.gz", packed.substr(0, 7)),
                      Contains(tool == "bzip2" ? "holds no" : "truncated"));
    CHECK_THROWS_WITH(image_from("a.img", packed.substr(0, packed.size() / 8 * 4)), Contains("truncated"));
    std::string damaged = packed;
    damaged[damaged.size() / 2] ^= 1;
    CHECK_THROWS_WITH(image_from("a.img", damaged), Contains("damaged"));
    CHECK_THROWS_WITH(image_from("a.img", packed_by(tool, "")), Contains("is empty"));
}

TEST_CASE("every member of a compressed image is checked") {
    const std::string tool = GENERATE("xz", "gzip", "zstd", "bzip2");
    const std::string image = noisy_image(30);
    const std::string packed = packed_by(tool, image);
    CAPTURE(tool);
    // In gzip, the CRC and then the length.
    for (const std::size_t from_end : {6, 2}) {
        std::string damaged = packed;
        damaged[damaged.size() - from_end] ^= 1;
        CHECK_THROWS_WITH(image_from("a.gz", damaged + packed), Contains("damaged"));
        CHECK_THROWS_WITH(image_from("a.gz", packed + damaged), Contains("damaged"));
    }
    CHECK_THROWS_WITH(image_from("a.gz", packed + '?' + packed.substr(1)), Contains("damaged"));
    CHECK_THROWS_WITH(image_from("a.gz", packed + packed.substr(0, 12)), Contains("truncated"));
    CHECK(image_from("a.img", packed + std::string(512, '\0')) == image);
    CHECK(image_from("a.img", packed_by(tool, packed)) == image);
}

TEST_CASE("images from pzstd, zstd --long=31 and bzip2 load") {
    using Command = std::vector<std::string>;
    const Command command = GENERATE(Command{"pzstd", "-c", "-p", "2"}, Command{"zstd", "-c", "--long=31"},
                                     Command{"bzip2", "-c"});
    const std::string image = noisy_image(100) + std::string(200'000, '\0');
    const test::Outcome packed = test::run_process(command, {.input = image});
    CAPTURE(command);
    REQUIRE(packed.status == 0);
    CHECK((image_from("a.img", packed.out) == image));

    const Bytes bytes(packed.out.begin(), packed.out.end());
    const Compression compression = compression_of(bytes).value_or(Compression::xz);
    CHECK(decompress(bytes, compression, image.size()).size() == image.size());
    CHECK_THROWS_WITH(decompress(bytes, compression, image.size() - 1), Contains("too large"));
    CHECK(machine_for_path(test::registry(), "forth.dec.bz2") == "subleq16");
}

TEST_CASE("a file that is no image is called what it looks like, and still loads if it can") {
    const auto [contents, kind] = GENERATE(table<std::string, std::string>({
        {"15 17 -1\n17 -1 -1 # end\n", "decimal numbers; name it .dec"},
        {"\xFF\xFE"
         "1\0,\0"
         "2\0\r\0\n\0"s,
         "decimal numbers"},
        {"0f 11 ff\r\n", "hexadecimal numbers"},
        {"int main(void) {\n    return 0;\n}\n", "C source"},
        {"main: subleq Z, Z, 0\n", "assembly source"},
        {"subleq @OUT, @IN\n", "SIC-1 source"},
        {"<!DOCTYPE html>\n<title>Not found</title>", "a web page"},
        {"Dear reader, café au lait.\n", "text"},
        {std::string(0x8000, '\0') + "\1CD001\1", "an ISO 9660 disc image"},
        {"PK\3\4\x14", "a zip archive"},
    }));
    CAPTURE(kind);
    std::string whole = contents;
    whole.resize((whole.size() + 3) / 4 * 4, ' ');
    CHECK((image_from("a.data", whole) == whole));
    CHECK_THAT(warnings_for("a.data", whole),
               Contains("a.data: warning: ") && Contains("looks like " + kind));
    CHECK_THROWS_WITH(image_from("a.data", whole + (contents.starts_with('\xFF') ? " \0"s : "  ")),
                      Contains("looks like " + kind) && !Contains("truncated"));
}

TEST_CASE("images and sources that are what they seem get no warning") {
    CHECK(warnings_for("a.img", noisy_image(1000)).empty());
    CHECK(warnings_for("a.img", test::echo_guest()).empty());
    CHECK(warnings_for("a.img", test::image_of_words({0, 0, 12, 32, 49, 10})).empty());
    CHECK(warnings_for("a.dec", "49 32 50", "subleq").empty());
    CHECK(warnings_for("a.sic", "subleq 0, 0", "sic1").empty());
    // The signature of a zstd frame that is to be skipped, with no frame after it.
    const std::string like_pzstd = test::image_of_words({0x184D2A50, 4, 12, 0});
    CHECK(image_from("a.img", like_pzstd) == like_pzstd);
}

TEST_CASE("a source that holds nothing runs with a warning") {
    const test::Scratch scratch;
    scratch.write("a.sic", GENERATE("", "; only a comment\n@label:\n"));
    const test::Outcome outcome =
        test::run_minuend({"run", "a.sic", "--max-instructions", "5"}, {.folder = scratch.folder()});
    CHECK(outcome.status == 0);
    CHECK_THAT(outcome.err, Contains("a.sic: warning: it holds no instructions or data\n") &&
                                Contains("stopped after 5 instructions"));
}

TEST_CASE("a raw image may start like a compressed one") {
    const std::string like_gzip = "\x1f\x8b\x08\x00"s + std::string(60, '\xff');
    CHECK(image_from("a.img", like_gzip) == like_gzip);
    CHECK_THROWS_WITH(image_from("a.gz", like_gzip), Contains("damaged gzip"));
    for (const std::string& tape : {"\x1f\x8b\x08"s, "\x28\xb5\x2f\xfd\x00"s, "\xfd\x37zXZ\0\0\0"s}) {
        CHECK(image_from("a.bin", tape, "subleq") == tape);
    }
    CHECK_THROWS_WITH(image_from("a.XZ", "1234"), Contains("named as compressed"));
}

TEST_CASE("an image that cannot be whole is refused") {
    CHECK_THROWS_WITH(image_from("a.img", ""), Contains("a.img' is empty"));
    CHECK_THROWS_WITH(image_from("a.img", "123456"), Contains("truncated: its 6 bytes"));
    CHECK_THROWS_WITH(image_from("a.dec", " \n", "subleq16"), Contains("is empty"));
    CHECK(image_from("a.bin", "", "subleq").empty());
    CHECK(image_from("a.sic", "", "sic1").empty());

    const test::Scratch scratch;
    const std::string huge = scratch.write("huge.img", "");
    REQUIRE(truncate(huge.c_str(), max_image_bytes + 4) == 0);
    CHECK_THROWS_WITH(load_with_machine(test::registry(), huge, "esi"), Contains("limit of 512 MiB"));
    CHECK_THROWS_WITH(decompress(compress_zstd(Bytes(300'000)), Compression::zstd, 200'000),
                      Contains("too large"));
}

TEST_CASE("images may be decimal or hexadecimal text") {
    const std::string words = "\x01\x00\xff\xff\x00\x80\xff\xff"s;
    CHECK(image_from("a.dec", "1 -1,\n-32768\t65535 # the last\n", "subleq16") == words);
    CHECK(image_from("A.DEC",
                     "\xef\xbb\xbf"
                     "1\r\n-1\r-32768 65535",
                     "subleq16") == words);
    CHECK(image_from("a.dec.gz", packed_by("gzip", "1 -1 -32768 65535"), "subleq16") == words);
    CHECK_THROWS_WITH(image_from("a.dec", "1\n 65536", "subleq16"), Contains(":2:2: error: this number"));
    CHECK_THROWS_WITH(image_from("a.dec", "-32769", "subleq16"), Contains("16 bits"));
    CHECK_THROWS_WITH(image_from("a.dec", "12x", "subleq16"), Contains(":1:3: error: unexpected"));
    CHECK_THROWS_WITH(image_from("a.dec", "- 1", "subleq16"), Contains("expected digits"));

    CHECK(image_from("a.hex", "01fF 0x80,\n00", "subleq") == "\x01\xff\x80\x00"s);
    CHECK_THROWS_WITH(image_from("a.hex", "012", "subleq"), Contains(":1:3: error: half a byte"));
    CHECK_THROWS_WITH(image_from("a.hex", "0g", "subleq"), Contains(":1:2: error: unexpected"));
}

TEST_CASE("the extension chooses the machine, and word 6 its variant") {
    CHECK(machine_for_path(test::registry(), "a b/É.SIC") == "sic1");
    CHECK(machine_for_path(test::registry(), "forth.dec.xz") == "subleq16");
    CHECK(machine_for_path(test::registry(), "a.xs2") == "xusto");
    CHECK(machine_for_path(test::registry(), "a.evo") == "evochora");
    CHECK(machine_for_path(test::registry(), "x.sic/linux") == "esi");

    const test::Scratch scratch;
    const std::string marked = scratch.write("marked", test::image_of_words({0, 0, 0, 0, 0, 0, 0x17F9C000}));
    const auto chosen = [](const std::string& path, const std::string& machine) {
        return load_with_machine(test::registry(), path, machine).description.name;
    };
    CHECK(chosen(marked, "") == "esi-napkin");
    CHECK(chosen(marked, "esi") == "esi");
    CHECK(chosen(scratch.write("short", "1234"), "") == "esi");
}

TEST_CASE("a user's registry can add extensions and recognisers") {
    Registry registry = builtin_registry();
    registry.file_types.push_back({.extension = ".tape", .machine = "subleq"});
    registry.file_types.push_back({.extension = ".hex", .machine = "rsubleq4"});
    registry.file_types.push_back({.extension = ".mine", .machine = "subleq16", .is_source = true});
    registry.recognisers.emplace_back([](const std::string&, const Description&, const Program& program) {
        return program.image.front() == '4' ? ImageMatch{"rsubleq4", "it starts with 4", {"clock_rate=7"}}
                                            : ImageMatch{};
    });
    const test::Scratch scratch;
    const std::string marked = scratch.write("marked.tape", "4321");
    CHECK(machine_for_path(registry, "a.hex") == "rsubleq4");
    CHECK(load_with_machine(registry, scratch.write("plain.TAPE", "1234"), "").description.name == "subleq");
    const ChosenMachine chosen = load_with_machine(registry, marked, "");
    CHECK(chosen.description.name == "rsubleq4");
    CHECK(chosen.description.clock_rate == 7);
    CHECK(chosen.explanation == "running on rsubleq4, as it starts with 4");
    const ChosenMachine named = load_with_machine(registry, marked, "subleq", {"clock_rate=9"});
    CHECK(named.description.name == "subleq");
    CHECK(named.description.clock_rate == 9);
    CHECK_THROWS_WITH(load_with_machine(registry, scratch.write("a.mine", "12"), ""), Contains("is source"));
    CHECK_THROWS_WITH(machine_for_path(Registry{}, "a.s"), Contains("no machine is registered"));
}

TEST_CASE("firmware is found by name, and all of it loads on its machine") {
    CHECK(find_firmware("demo").value_or(Firmware{}).path == "builtin:firmware/esi/demo.s");
    CHECK(find_firmware("xusto/quine").value_or(Firmware{}).machine == "xusto");
    CHECK(find_firmware("evochora-life").value_or(Firmware{}).machine == "evochora-life");
    CHECK_FALSE(find_firmware("emo"));
    for (const Firmware& firmware : builtin_firmware()) {
        CAPTURE(firmware.name);
        CHECK_NOTHROW(test::Rig({.machine = firmware.machine}, firmware.path));
    }
}
