#include "machines/subleq/interp/driver.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/rig.hpp"

#include <catch2/catch.hpp>

using namespace minuend;

namespace {

/// Writes the timer's vector by name, through a pointer, with a branch, and without changing it.
constexpr const char* flipping_guest = R"(
.include "lib/macros.s"
        .text
main:   li      INT_HANDLER, tick
1:      inc     R3
        clr     INT_HANDLER
        inc     R4
        subleq  =-tick, INT_HANDLER, main
        subleq  ZERO, INT_HANDLER
        subleq  R5|I, R5|I, 2f
        inc     R4
2:      inc     R4
        subleq  =-tick, R5|I
        jmp     1b
tick:   subleq  =-1, R6
        subleq  INT_Z, INT_Z, INT_SAVED_PC|I
)";

test::Rig flipping_rig(const std::string& machine, const std::string& period) {
    const test::Scratch scratch;
    return {{machine, {"devices.timer.period=" + period}, "cycle"}, scratch.write("guest.s", flipping_guest)};
}

std::uint64_t run_loop(test::Rig& rig, const Limits& limits) {
    auto& machine = dynamic_cast<subleq::SubleqMachine&>(*rig.machine);
    const subleq::PlainMemory memory(machine);
    const std::uint64_t start = machine.counters().instructions;
    subleq::run_fast_loop(machine, memory, limits, unlimited, subleq::NoObserver{});
    return machine.counters().instructions - start;
}

} // namespace

TEST_CASE("the fast loop counts an armed timer exactly, however its vector is written") {
    const std::string machine = GENERATE("esi", "esi-napkin");
    const std::string period = GENERATE("7", "97");
    const std::uint64_t stride = GENERATE(1, 5, 61);
    CAPTURE(machine, period, stride);
    test::Rig fast = flipping_rig(machine, period);
    test::Rig exact = flipping_rig(machine, period);
    for (std::uint64_t limit = stride; limit <= 40 * stride; limit += stride) {
        while (fast.machine->counters().instructions < limit) {
            if (run_loop(fast, {limit}) == 0) {
                fast.run(fast.machine->counters().instructions + 1);
            }
        }
        REQUIRE(exact.run(limit) == Stop::limit);
        REQUIRE(fast.state() == exact.state());
    }
}

TEST_CASE("the fast loop goes on through writes of the vector, once the timer is armed") {
    test::Rig rig = flipping_rig(GENERATE("esi", "esi-napkin"), "100000");
    const auto& machine = dynamic_cast<subleq::SubleqMachine&>(*rig.machine);
    REQUIRE(run_loop(rig, {5000}) < 100);
    while (!subleq::timer_state(machine).is_armed) {
        REQUIRE(rig.run(rig.machine->counters().instructions + 1) == Stop::limit);
    }
    run_loop(rig, {5000});
    CHECK(rig.machine->counters().instructions == 5000);
}
