#include "core/error.hpp"
#include "machines/subleq/cpu/machine.hpp"
#include "tests/machines/subleq/images.hpp"

#include <catch2/catch.hpp>

using namespace minuend;
using Catch::Contains;
using test::image_of;

namespace {

constexpr std::int64_t port = -4;

/// An ESI machine about to run `instruction` from 0x200, with the words at 0x300 on given by `data`.
test::Rig esi_before(const std::vector<std::int64_t>& instruction, const std::vector<std::int64_t>& data,
                     test::RigOptions options = {}) {
    std::vector<std::int64_t> words(0x300 / 4);
    std::copy(instruction.begin(), instruction.end(), words.begin() + 0x200 / 4);
    words.insert(words.end(), data.begin(), data.end());
    options.overrides.emplace_back("cpu.start=0x200");
    options.engine = "cycle";
    return {options, image_of(words, 4)};
}

std::string transfers_of_next(test::Rig& rig) {
    subleq::Cpu& cpu = dynamic_cast<subleq::SubleqMachine&>(*rig.machine).cpu();
    std::string kinds;
    for (bool retired = false; !retired;) {
        const subleq::Cpu::Tick tick = cpu.tick();
        REQUIRE_FALSE(tick.stop);
        kinds += name_of(tick.transfer.kind).front();
        retired = tick.retired;
    }
    CHECK(rig.machine->counters().cycles == kinds.size());
    return kinds;
}

} // namespace

TEST_CASE("each form of instruction makes the transfers of the timing rule") {
    const auto [instruction, kinds] = GENERATE(table<std::vector<std::int64_t>, std::string>({
        {{0x300, 0x304, 0x20C}, "fffstw"},
        {{0x300, 0x300, 0x20C}, "fffsw"},
        {{0x301, 0x305, 0x301}, "fffpppstw"},
        {{0x301, 0x301, 0x20C}, "fffpsw"},
        {{port, 0x300, 0x20C}, "fffsw"},
        {{0x301, port, 0x20C}, "fffpsw"},
        {{port, 0x300, port}, "ffft"},
    }));
    test::Rig rig = esi_before(instruction, {0x308, 0x30C});
    CHECK(transfers_of_next(rig) == kinds);
}

TEST_CASE("the tapes fetch their branch after the store") {
    const auto [machine, kinds] = GENERATE(table<std::string, std::string>(
        {{"subleq", "ffstwfp"}, {"subleq-cubff", "ffstwf"}, {"rsubleq4", "fffstwf"}}));
    test::Rig rig({machine}, image_of({5, 6, 7, 0, 0, 0, 0, 0}, 1));
    CHECK(transfers_of_next(rig) == kinds);
}

TEST_CASE("wait states are those of the device addressed") {
    test::Rig rig =
        esi_before({0x300, port, 0x20C}, {'x'},
                   {.overrides = {"devices.ram.wait_states=2", "devices.console.wait_states=10"}});
    rig.run(1);
    CHECK(rig.machine->counters().cycles == 4 * 3 + 11);
    CHECK(rig.host->output() == "x");
}

TEST_CASE("an interrupt saves the next PC and takes two more clocks") {
    // The one instruction arms the timer, and is the count that fires it.
    test::Rig rig = esi_before({0x300, 0, 0x400}, {-0x500}, {"esi-napkin", {"devices.timer.period=0"}});
    CHECK(transfers_of_next(rig) == "fffstwwp");
    CHECK(rig.machine->bus().peek(4) == 0x20C);
    CHECK(dynamic_cast<subleq::SubleqMachine&>(*rig.machine).cpu().registers().pc == 0x500);
}

TEST_CASE("a fault names its cause and changes nothing") {
    const auto [instruction, cause] = GENERATE(table<std::vector<std::int64_t>, std::string>({
        {{0x100, 0x60000000, 0x20C}, "the target 0x60000000 is outside memory"}, // the clock stays unread
        {{port, -8, 0x20C}, "the target 0xfffffff8 is outside memory"},          // the input stays untaken
        {{port, port, 0x20C}, "the target 0xfffffffc is outside memory"},
        {{0x300, 0x304, 0x20E}, "the operand 0x20e is unaligned"},
        {{0x301, 0x304, 0x20C}, "the pointer at 0x300 holds the unaligned address 0x6"},
        {{-7, 0x304, 0x20C}, "the pointer at 0xfffffffc is outside memory"},
    }));
    test::Rig rig = esi_before(instruction, {6}, {.input = "k"});
    const Bytes before = rig.state();
    CHECK(rig.run() == Stop::fault);
    CHECK_THAT(rig.machine->fault(), Contains("instruction 1 at 0x200") && Contains(cause));
    CHECK(rig.state() == before);
    CHECK(rig.host->read(Channel::bytes, {}).value == 'k');
}

TEST_CASE("subleq16 reads and writes bytes, gives -1 at the end of input, and halts on a negative PC") {
    const std::string engine = GENERATE("cycle", "interp", "");
    test::Rig rig(
        {"subleq16", {}, engine, "ab"},
        image_of({-1, -1, 0, /**/ -1, 15, 0, /**/ 15, -1, 0, /**/ -1, 15, 0, /**/ 16, 16, -1, /**/ 0, 0}, 2));
    CHECK(rig.run() == Stop::halted);
    CHECK(rig.host->output() == "b");
    CHECK(rig.machine->bus().peek(15) == 0xFFFF);
    CHECK(rig.machine->counters() == Counters{5, 25});
}

TEST_CASE("a limit on cycles ends the run at the first boundary that reaches it") {
    test::Rig rig({"subleq16"}, image_of({3, 4, 0, 1, 0}, 2));
    CHECK(rig.machine->run({.cycles = 13}) == Stop::limit);
    CHECK(rig.machine->counters() == Counters{3, 18});
}

TEST_CASE("settings that contradict each other are refused") {
    const auto [setting, cause] = GENERATE(table<std::string, std::string>({
        {"cpu.word_bits=12", "8, 16, 32 or 64"},
        {"cpu.operands=[source, source, branch]", "once each"},
        {"cpu.indirect=true", "needs byte addresses"},
        {"cpu.io.at=5", "no console or other port is mapped at 0x5"},
        {"cpu.wrap=true", "addresses that do not wrap"},
    }));
    CHECK_THROWS_WITH(test::Rig({"subleq16", {setting}}, Program{}), Contains(cause));
}

TEST_CASE("an image must fit the memory") {
    CHECK_THROWS_WITH(test::Rig({"sic1"}, Program{"big", Bytes(300)}),
                      Contains("300 bytes") && Contains("only 256"));
    CHECK_THROWS_WITH(test::Rig({"sic1"}, Program{"big", Bytes(254, 1)}), Contains("data at 0xfd"));
}
