#include "machines/loader.hpp"
#include "machines/program_loader.hpp"
#include "tests/support/engine_duel.hpp"
#include "tests/support/paths.hpp"

#include <catch2/catch.hpp>

using namespace minuend;

namespace {

/// Prints with the timer armed and disarmed, from a register, through a pointer, and with a branch.
const char* const printing_guest = R"(
.include "lib/macros.s"
        .text
tick:   subleq  INT_SAVED_PC, R10
        subleq  R10, -4
        subleq  INT_Z, INT_Z, INT_SAVED_PC|I
main:   li      R4, text
next:   li      INT_HANDLER, tick
        subleq  R4|I, -4
        subleq  R3, -4, skipped
        inc     R5
skipped:
        addi    R3, 0x1234567
        subleq  R3, second
        subleq  R3, second, 1f
        inc     R6
1:      clr     INT_HANDLER
        subleq  ='\n', -4
        addi    R4, 4
        subleq  ZERO, R4|I, main
        jmp     next
        .data
text:   .string32 "a line of text"
)";

/// Returns the exits from translated code.
std::uint64_t duel_on_source(const test::RigOptions& rig, const std::string& name, const std::string& source,
                             std::uint64_t seed) {
    const test::Scratch scratch;
    const Description description = load_description(test::registry(), rig.machine, rig.overrides);
    test::Choices choices(seed);
    const test::DuelResult result =
        test::duel_on_guest(rig, load_program(test::registry(), description, scratch.write(name, source)),
                            {.instructions = 60'000, .stops = 6, .tiering = test::Tiering::random}, choices);
    CAPTURE(seed, result.mismatch);
    REQUIRE(result.mismatch.empty());
    REQUIRE(result.instructions >= 60'000);
    return result.statistics.exits[0] + result.statistics.exits[2];
}

std::uint64_t fewest_exits(const test::RigOptions& rig, const std::string& name, const std::string& source) {
    std::uint64_t fewest = unlimited;
    for (std::uint64_t seed = 0; seed < 3; ++seed) {
        fewest = std::min(fewest, duel_on_source(rig, name, source, seed));
    }
    return fewest;
}

} // namespace

TEST_CASE("translated code prints without leaving") {
    const test::RigOptions rig{GENERATE("esi", "esi-napkin"),
                               {"devices.screen=null", "devices.ram.size=4MiB"}};
    CHECK(fewest_exits(rig, "print.s", std::string(".equ second, R7\n") + printing_guest) < 1000);
}

TEST_CASE("the timer stands still for translated output, as it does on the CPU") {
    const std::string machine = GENERATE("esi", "esi-napkin");
    const std::string period = GENERATE("1001", "20011");
    const std::string waits = GENERATE("0", "2");
    CAPTURE(machine, period, waits);
    duel_on_source({machine,
                    {"devices.screen=null", "devices.ram.size=4MiB", "devices.timer.period=" + period,
                     "devices.ram.wait_states=" + waits, "devices.console.wait_states=" + waits}},
                   "print.s", std::string(".equ second, R7\n") + printing_guest, 0);
}

TEST_CASE("output keeps its order when a second port, or a slow one, is left to the CPU") {
    const std::string change = GENERATE("devices.console.wait_states=0", "devices.console.wait_states=9");
    const test::RigOptions rig{"esi-napkin",
                               {"devices.screen=null", "devices.ram.size=4MiB", "devices.timer.period=1001",
                                "devices.numbers={type: output_port, at: 0x500000}", change}};
    CHECK(duel_on_source(rig, "print.s", std::string(".equ second, 0x500000\n") + printing_guest, 0) > 1000);
}

TEST_CASE("a subtraction from an output port is translated, with its branch") {
    const std::string format = GENERATE("numbers", "characters", "strings");
    const char* const guest = R"(
@next:  subleq @OUT, @value, @low
        subleq @value, @three
@low:   subleq @value, @three
        subleq @zero, @zero, @next
@value: .data 0
@three: .data 3
@zero:  .data 0
)";
    CHECK(fewest_exits({"sic1", {"devices.output.format=" + format}}, "print.sic", guest) < 1000);
}
