#include "machines/builder.hpp"
#include "tests/machines/evochora/evochora_rig.hpp"

#include <nlohmann/json.hpp>

namespace minuend::evochora {
namespace {

using Catch::Contains;

std::string trace_until(const EvochoraRig& rig, std::uint64_t tick, TraceLevel level) {
    std::string trace;
    rig.machine->run_traced({.cycles = tick}, level, [&](std::string_view lines) { trace += lines; });
    return trace;
}

TEST_CASE("a trace shows each organism's turn, and on request its transfers") {
    const auto tick_5 = [](TraceLevel level) {
        const EvochoraRig rig(with_child("POKI %DR1 0|1", "POKI %DR1 0|-1"), {"devices.world.at=0x1000"});
        rig.run(4);
        return trace_until(rig, 5, level);
    };
    const std::string winner = "     5 #0          15|0  POKI %DR1 0|1              energy 1882\n";
    const std::string loser = "     5 #1           0|2  POKI %DR1 0|-1             waits for a lower id\n";
    CHECK(tick_5(TraceLevel::instructions) == winner + loser);
    CHECK(tick_5(TraceLevel::transfers) == winner +
                                               "                   15|0  fetch  0x0000100f CODE:57\n"
                                               "                   16|0  fetch  0x00001010 DATA:1\n"
                                               "                   17|0  fetch  0x00001011 DATA:0\n"
                                               "                   18|0  fetch  0x00001012 DATA:1\n"
                                               "                    0|1  target 0x00001078 CODE:0\n"
                                               "                    0|1  write  0x00001078 DATA:100\n" +
                                               loser +
                                               "                    0|2  fetch  0x000010f0 CODE:57\n");
}

TEST_CASE("each instruction makes the transfers that its accesses need") {
    const auto [source, expected] = GENERATE(table<std::string, std::string>({
        {"NOP", "f0"},
        {"SCNI %DR0 0|1", "f0 f1 f2 f3 s120"},
        {"SEKI 0|1", "f0 f1 f2 s120"},
        {"PEKI %DR0 0|1", "f0 f1 f2 f3 s120"},
        {"PEKI %DR0 0|1\n.PLACE ENERGY:5 0|1", "f0 f1 f2 f3 s120 w120"},
        {"POKI %DR0 0|1", "f0 f1 f2 f3 t120 w120"},
        {"POKI %DR0 0|0", "f0 f1 f2 f3 t0"},
        {"POKE %DR0 %DR1", "f0 f1 f2"},
        {"IFI %DR0 DATA:0", "f0 f1 f2"},
        {"IFI %DR0 DATA:1", "f0 f1 f2 f3"},
        {".ORG -1|0\nPUSI DATA:1", "f119 f0"},
    }));
    CAPTURE(source);
    const EvochoraRig rig(source, {"cpu.peek=takes"});
    std::string seen;
    PhasedScheduler scheduler(rig.simulation().shared(), rig.machine->board());
    scheduler.observe([&](const Turn& turn) {
        for (const Transfer& transfer : turn.transfers) {
            seen +=
                (seen.empty() ? "" : " ") + (name_of(transfer.kind)[0] + std::to_string(transfer.address));
        }
    });
    scheduler.run({.cycles = 1});
    CHECK(seen == expected);
}

TEST_CASE("the world lies at its address on both engines") {
    const std::string engine = GENERATE("cycle", "interp");
    const EvochoraRig rig("SETI %DR0 DATA:7\nPOKI %DR0 -1|-1",
                          test::RigOptions{"evochora", {"devices.world.at=-6000"}, engine});
    rig.run(2);
    Json report;
    rig.machine->report(report);
    CHECK(report["pc"] == 0x1'0000'0000 - 6000 + 7);
    CHECK(rig.machine->bus().peek(0xFFFF'FFFF) == Cell::of(Type::data, 7).word());
    CHECK(rig.world().owner(5999) == rig.organism().owner());
}

TEST_CASE("a description that Evochora cannot honour is refused at its key") {
    const auto [setting, cause] = GENERATE(table<std::string, std::string>({
        {"world.wait_states=1", "'world' cannot have wait_states"},
        {"extra={type: ram, at: 6000, size: 4}", "the ram 'extra' at 0x1770 can never be accessed"},
        {"extra={type: rom, at: 9000, size: program}", "the rom 'extra'"},
        {"extra={type: timer, at: 9000, period: 5}", "'extra'"},
        {"extra={type: clock, at: 9000}", "the clock 'extra'"},
        {"extra={type: framebuffer, at: 9000, width: 2, height: 2}", "the framebuffer 'extra'"},
        {"extra={type: output_port, at: -1}", "the output_port 'extra'"},
        {"extra={type: clock, at: 5}", "'extra' (0x5 to 0x8) overlaps 'world'"},
        {"extra={type: ram, at: 5, size: program}", "'extra'"},
    }));
    CAPTURE(setting);
    CHECK_THROWS_WITH(EvochoraRig("NOP", {"devices." + setting}),
                      Catch::StartsWith("--set:") && Contains(cause));
}

TEST_CASE("Evochora needs exactly one world") {
    CHECK_THROWS_WITH(EvochoraRig("NOP", {"devices.extra={type: world, at: 9000}"}),
                      Catch::StartsWith("--set:") && Contains("'extra' is a second world"));
    CHECK_THROWS_WITH(EvochoraRig("NOP", {"devices.world=null"}),
                      Contains("evochora.yaml:") && Contains("exactly one device of type world"));
}

TEST_CASE("a user's own device is accepted on Evochora only if it has no address") {
    struct Probe : Device {
        std::uint64_t size = 0;
        std::uint64_t words() const override { return size; }
    };
    const auto build = [](std::uint64_t words) {
        Registry registry = test::registry();
        registry.devices.push_back({.name = "probe", .make = [words](const Settings&, Board&) {
                                        auto probe = std::make_unique<Probe>();
                                        probe->size = words;
                                        return probe;
                                    }});
        ScriptedHost host;
        build_machine(registry, load_description(registry, "evochora", {"devices.p={type: probe, at: 9000}"}),
                      host);
    };
    CHECK_NOTHROW(build(0));
    CHECK_THROWS_WITH(build(1), Contains("the probe 'p' at 0x2328 can never be accessed"));
}

} // namespace
} // namespace minuend::evochora
