#include "core/archive.hpp"
#include "machines/builder.hpp"
#include "machines/loader.hpp"
#include "machines/sic1/asm/assembler.hpp"
#include "tests/support/rig.hpp"

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

namespace minuend::sic1 {
namespace {

using namespace std::string_literals;
using Catch::Contains;
using test::Rig;

constexpr const char* echo_path = "builtin:firmware/sic1/echo.sic";

std::string echoed(const std::string& input, const std::vector<std::string>& overrides = {}) {
    Rig rig({.machine = "sic1", .overrides = overrides, .input = input}, echo_path);
    const Stop stop = rig.run(1000);
    REQUIRE(stop == Stop::input);
    return rig.host->output();
}

std::string widened(std::u16string_view text, bool big_endian) {
    std::string bytes;
    for (const char16_t unit : text) {
        bytes += static_cast<char>(big_endian ? unit >> 8 : unit);
        bytes += static_cast<char>(big_endian ? unit : unit >> 8);
    }
    return bytes;
}

TEST_CASE("numbers read the same however they were saved") {
    const std::string input =
        GENERATE("12 -128,+7\n"s, "012,\t-128 \n\n 7"s, "\xEF\xBB\xBF"s + "12\r\n-128\r7\r\n",
                 widened(u"\uFEFF12\r\n-128 7", false), widened(u"\uFEFF12 -128 7\n", true),
                 widened(u"12 -128 7", false), widened(u"12 -128 7", true));
    CHECK(echoed(input) == "12\n-128\n7\n");
}

TEST_CASE("input that is no number is refused, with its line") {
    CHECK_THROWS_WITH(echoed("1\r\n2x"), Contains("line 2") && Contains("'x'"));
    CHECK_THROWS_WITH(echoed("128"), Contains("-128 to 127"));
    CHECK_THROWS_WITH(echoed("-"), Contains("expected a decimal number"));
    CHECK_THROWS_WITH(echoed(std::string(500, '0')), Contains("longer than"));
    CHECK_THROWS_WITH(echoed(widened(u"\uFEFF\u3131", false)), Contains("expected a decimal number"));
}

TEST_CASE("numbers after the first are read and refused by the same rules") {
    CHECK(echoed("1 127\n-127 -128\n-0 0000000000000000000000042 +3,4\r\n5") ==
          "1\n127\n-127\n-128\n0\n42\n3\n4\n5\n");
    CHECK_THROWS_WITH(echoed("1\n2\n3 4\n\n128\n"), Contains("line 5") && Contains("-128 to 127"));
    CHECK_THROWS_WITH(echoed("1\n2\n-129\n"), Contains("line 3") && Contains("-129 is outside"));
    CHECK_THROWS_WITH(echoed("1 2 - 3"), Contains("expected a decimal number"));
    CHECK_THROWS_WITH(echoed("1 2 3-4 "), Contains("'-'"));
    CHECK_THROWS_WITH(echoed("1 2 " + std::string(30, '9') + " "), Contains("is outside"));
}

TEST_CASE("ports carry characters and strings") {
    CHECK(echoed("\xFF\xFE\r\n", {"devices.input.format=characters"}) == "-1\n-2\n13\n10\n");
    CHECK(echoed("A\r\n\r\nB", {"devices.input.format=strings"}) == "65\n0\n0\n66\n0\n");
    CHECK(echoed("72 0 10", {"devices.output.format=characters"}) == "H\0\n"s);
    CHECK(echoed(widened(u"\uFEFFé\U0001F600\r\n", true),
                 {"devices.input.format=strings", "devices.output.format=strings"}) == "é\U0001F600\n");
}

TEST_CASE("ports work on wider words") {
    const Bytes image{254, 0, 253, 0, 3, 0, 9, 0, 9, 0, 0, 0};
    Rig rig({.machine = "sic1",
             .overrides = {"cpu.word_bits=16", "cpu.address_unit=word"},
             .input = "300 -32767"},
            Program{.image = image});
    CHECK(rig.run() == Stop::input);
    CHECK(rig.host->output() == "-300\n32767\n");
}

TEST_CASE("the manual's machine and the game's differ in @HALT and in spent input") {
    const Program program =
        assemble({SourceText::from_bytes("a.sic", "subleq @OUT @IN\nsubleq @HALT 0\nsubleq @OUT @IN @HALT")});
    Rig manual({.machine = "sic1", .input = "5"}, program);
    CHECK(manual.run() == Stop::halted);
    CHECK(manual.machine->counters() == Counters{2, 12});

    Rig starved({.machine = "sic1"}, program);
    CHECK(starved.run() == Stop::input);
    CHECK(starved.machine->counters() == Counters{0, 0});

    Rig game({.machine = "sic1-game", .input = "5"}, program);
    CHECK(game.run() == Stop::halted);
    CHECK(game.host->output() == "-5\n0\n");
    Json report;
    game.machine->report(report);
    CHECK(report["state"]["bytes_accessed"] == 12);
}

TEST_CASE("a fetch from a port gives 0 and takes no input") {
    Bytes image(253);
    image[0] = image[1] = 9;
    image[2] = 252;
    image[252] = 254; // The instruction at 252 reads as `subleq @OUT, 0, 0`.
    Rig rig({.machine = "sic1"}, Program{.image = image});
    CHECK(rig.run(2) == Stop::limit);
    CHECK(rig.host->output() == "-9\n");
}

/// A host that delivers each byte only on the second request.
class SlowHost : public ScriptedHost {
public:
    using ScriptedHost::ScriptedHost;
    Input read(Channel channel, const Counters& at) override {
        late_ = !late_;
        return late_ ? Input{Input::Status::pending} : ScriptedHost::read(channel, at);
    }

private:
    bool late_ = false;
};

TEST_CASE("a number that has half arrived survives a save") {
    SlowHost host(GENERATE(widened(u"\uFEFF-123\r\n45", false), "  \n  \n  \n  \n -123\n45"s));
    Bytes state = Rig({.machine = "sic1"}, echo_path).state();
    const Description description = load_description(test::registry(), "sic1");
    int waits = 0;
    for (Stop stop = Stop::waiting; stop == Stop::waiting; ++waits) {
        const auto machine = build_machine(test::registry(), description, host);
        Archive loading = Archive::loading(state);
        machine->serialize(loading);
        choose_engine(test::registry(), *machine);
        stop = machine->run({});
        state.clear();
        Archive saving = Archive::saving(state);
        machine->serialize(saving);
    }
    CHECK(waits > 18);
    CHECK(host.output() == "-123\n45\n");
}

} // namespace
} // namespace minuend::sic1
