#include "machines/subleq/interp/driver.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/translating.hpp"

#include <catch2/catch.hpp>

namespace minuend::test {
namespace {

/// Counts the instructions that the interpreter leaves to the CPU.
struct CpuStepCounter : subleq::NoObserver {
    void after_cpu_step(const subleq::Cpu::Instruction& /*done*/) const { ++*steps; }
    std::uint64_t* steps;
};

// The stack is at the end of the last RAM, so the workload uses both.
const std::vector<std::vector<std::string>> other_maps = {
    {"devices.far={type: clock, at: 0x40000000}"},
    {"devices.ram.size=1536KiB"},
    {"devices.ram.size=64MiB", "devices.second={type: ram, at: 0x20000000, size: 1GiB}"},
    {"devices.ram.size=64MiB", "devices.second={type: ram, at: 0x20000000, size: 1GiB, wait_states: 2}"},
};

TEST_CASE("the interpreter needs the CPU for almost nothing, on any memory map") {
    const RigOptions options{"esi-napkin", GENERATE(from_range(other_maps))};
    CAPTURE(options.overrides);
    Rig rig(options, source_path("firmware/esi/bench-drawing.s"));
    auto& machine = dynamic_cast<subleq::SubleqMachine&>(*rig.machine);
    std::uint64_t steps = 0;
    subleq::interpret(machine, subleq::PlainMemory(machine), {}, 500'000, CpuStepCounter{{}, &steps});
    CHECK(machine.counters().instructions == 500'000);
    CHECK(steps < 100);
}

TEST_CASE("translations run nearly everything, on any memory map", "[slow]") {
    const RigOptions options{"esi-napkin", GENERATE(from_range(other_maps))};
    CAPTURE(options.overrides);
    Rig rig(options, source_path("firmware/esi/bench-drawing.s"));
    subleq::jit::TranslatingEngine& engine = use_translation(rig, {});
    const subleq::jit::Statistics& statistics = engine.statistics();
    REQUIRE(rig.run(30'000'000) == Stop::limit);
    CHECK(statistics.native > 27'000'000);
    CHECK(statistics.exits[static_cast<int>(subleq::jit::ExitReason::guard)] < 3000);
}

TEST_CASE("the RAM that holds the variables becomes the main one") {
    // The code is in the first RAM, and counts in the second.
    Rig rig({"subleq16", {"devices.ram.size=256", "devices.second={type: ram, at: 0x1000, size: 4}"}},
            Program{"test", {6, 0, 0, 0x10, 3, 0, 1, 0x10, 1, 0x10, 0, 0, 255, 255}});
    auto& machine = dynamic_cast<subleq::SubleqMachine&>(*rig.machine);
    const subleq::PlainMemory memory(machine);
    Address main = memory.ram.base;
    REQUIRE(main == 0);
    subleq::sample_main_ram(machine, memory, {}, 20, subleq::NoObserver{}, main);
    CHECK(subleq::PlainMemory(machine, main).ram.base == 0x1000);
}

TEST_CASE("a device over RAM is told of every write, on every engine") {
    struct WriteCounter : Device {
        explicit WriteCounter(std::uint64_t& total) : writes(total) {}
        Role role() const override { return Role::snooper; }
        std::uint64_t words() const override { return 1; }
        void write(std::uint64_t /*offset*/, Word /*value*/) override { ++writes; }
        std::uint64_t& writes;
    };
    std::uint64_t writes = 0;
    Registry parts = registry();
    parts.devices.push_back({.name = "counter", .make = [&](const Settings&, Board&) {
                                 return std::make_unique<WriteCounter>(writes);
                             }});
    Rig rig({"subleq16",
             {"devices.counter={type: counter, at: 8}"},
             GENERATE(from_range(library_engines())),
             "",
             0,
             &parts},
            Program{"test", {6, 0, 8, 0, 3, 0, 9, 0, 9, 0, 0, 0, 255, 255}});
    rig.run(20'000);
    CHECK(writes == 10'000);
}

} // namespace
} // namespace minuend::test
