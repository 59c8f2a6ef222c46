#include "core/archive.hpp"
#include "core/error.hpp"
#include "tests/machines/evochora/evochora_rig.hpp"
#include "tests/support/random_machine.hpp"

#include <fmt/core.h>

namespace minuend::evochora {
namespace {

test::RigOptions on_engine(const std::string& engine, std::vector<std::string> overrides = {}) {
    return {.machine = "evochora", .overrides = std::move(overrides), .engine = engine};
}

TEST_CASE("instructions give their results, costs and failures") {
    using Row = std::tuple<std::string, std::string, int, Failure>;
    const auto [source, result, spent, failure] = GENERATE(values<Row>({
        {"SETI %DR0 DATA:8388607\nADDI %DR0 DATA:1", "DATA:-8388608", 2, Failure::none},
        {"SETI %DR0 DATA:-7\nDIVI %DR0 DATA:2", "DATA:-3", 2, Failure::none},
        {"SETI %DR0 DATA:-7\nMODI %DR0 DATA:2", "DATA:-1", 2, Failure::none},
        {"SETI %DR0 DATA:-1\nSHRI %DR0 DATA:20", "DATA:15", 2, Failure::none},
        {"SETI %DR0 DATA:1\nSHLI %DR0 DATA:64", "DATA:0", 2, Failure::none},
        {"SETI %DR0 DATA:6\nNADI %DR0 DATA:3\nNOT %DR0", "DATA:2", 3, Failure::none},
        {"PUSI DATA:9\nPUSI DATA:2\nPUSI DATA:4\nROT\nSWAP\nSUBS\nDUP\nMULS\nMULS\nPOP %DR0", "DATA:50", 7,
         Failure::none},
        {"SCNI %DR0 0|0\nADDI %DR0 DATA:1", "CODE:83", 3, Failure::none},
        {"SEKI -1|-1\nDIFF %DR0", "116|49", 4, Failure::none},
        {"NRG %DR0", "DATA:2000", 0, Failure::none},
        {"SETI %DR0 DATA:1\nDIVI %DR0 DATA:0", "DATA:1", 7, Failure::division_by_zero},
        {"SCNI %DR0 0|0\nADDR %DR0 %DR1", "CODE:82", 8, Failure::wrong_type},
        {"SETV %DR0 1|1\nTURN %DR0", "1|1", 7, Failure::not_a_direction},
        {"POP %DR0", "DATA:0", 6, Failure::stack_empty},
        {"RET", "DATA:0", 7, Failure::no_caller},
        {"SEKI 0|0", "DATA:0", 8, Failure::cell_occupied},
        {".CELLS CODE:22 DATA:8", "DATA:0", 6, Failure::no_register},
        {".CELLS CODE:36", "DATA:0", 6, Failure::no_instruction},
        {"SETV %DR0 1|0\nSETI %DR1 DATA:1988\nFORK %DR0 %DR1 %DR0", "1|0", 17, Failure::too_little_energy},
    }));
    CAPTURE(source);
    const EvochoraRig rig(source);
    rig.run(1 + std::ranges::count(source, '\n'));
    CHECK(rig.dr(0) == result);
    CHECK(rig.organism().energy == 2000 - spent);
    CHECK(rig.organism().last_failure == failure);
}

TEST_CASE("costs and limits are settings") {
    const EvochoraRig rig("PUSI DATA:1\nDUP\nL:\nCALL L", {"cpu.costs.pusi=100", "cpu.failure_penalty=20",
                                                           "cpu.stack_depth=1", "cpu.call_depth=2"});
    rig.run(5);
    CHECK(rig.organism().energy == 2000 - 100 - 20 - 3 * 2 - 20);
    CHECK(rig.organism().stack.size() == 1);
    CHECK(rig.organism().frames.size() == 2);

    const EvochoraRig crowded(with_child("", ""), {"cpu.max_organisms=1"});
    crowded.run(4);
    CHECK(crowded.organism().last_failure == Failure::too_many_organisms);
}

TEST_CASE("a call keeps its caller's formals, however it is reached") {
    const EvochoraRig rig(R"(
        .PROC FACTORIAL WITH N RESULT
            LTI N DATA:2
            RET
            SETR %PR0 N
            SUBI %PR0 DATA:1
            CALL FACTORIAL .WITH %PR0 RESULT
            CALL meddle
            MULR RESULT N
        .ENDP
        .PROC SWAPPED WITH A B
            CALL FACTORIAL .WITH B A
        .ENDP
        .PROC BUMP WITH X
            ADDI X DATA:1
        .ENDP
        SETI %DR0 DATA:1
        SETI %DR1 DATA:5
        CALL SWAPPED .WITH %DR0 %DR1
        done:
        JMPI done
        meddle:
        CALL BUMP .WITH %DR2
        RET)",
                          {"devices.world.shape=[200, 2]"});
    rig.run(200);
    CHECK(rig.dr(0) == "DATA:120");
    CHECK(rig.dr(1) == "DATA:5");
    CHECK(rig.dr(2) == "DATA:4");
    CHECK(rig.organism().failures == 0);
}

TEST_CASE("a tick has three phases") {
    const std::string engine = GENERATE("cycle", "interp");
    SECTION("of two writers, the higher id waits at no cost and then finds the cell taken") {
        const EvochoraRig rig(with_child("POKI %DR1 0|1", "POKI %DR1 0|-1"), on_engine(engine));
        rig.run(5);
        CHECK(rig.cell({0, 1}) == "DATA:100");
        CHECK(rig.organism(1).energy == 100);
        CHECK(rig.simulation().counters().instructions == 5);
        rig.run(6);
        CHECK(rig.organism(1).last_failure == Failure::cell_occupied);
    }
    SECTION("a reader sees an earlier write of its tick, unless all conflicts wait") {
        const std::string source = with_child("POKI %DR1 0|1", "SCNI %DR3 0|-1");
        const EvochoraRig ordered(source, on_engine(engine));
        const EvochoraRig strict(source, on_engine(engine, {"cpu.conflicts=all"}));
        ordered.run(5);
        strict.run(5);
        CHECK(ordered.dr(3, 1) == "DATA:100");
        CHECK(strict.dr(3, 1) == "DATA:0");
    }
    SECTION("the opcode is read before any write, and the operands after") {
        const EvochoraRig opcode(with_child("POKI %DR1 0|2", "NOP"), on_engine(engine));
        opcode.run(5);
        CHECK(opcode.cell({0, 2}) == "DATA:100");
        CHECK(opcode.organism(1).failures == 0);
        const EvochoraRig operand(with_child("POKI %DR1 2|2", ".CELLS CODE:1 DATA:0"), on_engine(engine));
        operand.run(5);
        CHECK(operand.dr(0, 1) == "DATA:100");
    }
}

TEST_CASE("the machine halts with its last organism, and keeps only founders") {
    const EvochoraRig rig(with_child("", ""), {"cpu.initial_energy=120"});
    CHECK(rig.run(1000) == Stop::halted);
    CHECK(rig.simulation().counters().cycles == 104);
    CHECK(rig.run(1000) == Stop::halted);
    CHECK(rig.organism().lineage.died == 11);
    CHECK(rig.simulation().population().find(1) == nullptr);
    CHECK(rig.simulation().population().census().deaths == 2);
}

test::RigOptions random_world(std::uint64_t seed, unsigned& axes) {
    constexpr std::array shapes{"[900]", "[64, 12]", "[70, 13]", "[80, 4, 6]", "[100, 2, 4, 1, 6]"};
    const std::string_view shape = shapes[seed % shapes.size()];
    axes = 1 + static_cast<unsigned>(std::ranges::count(shape, ','));
    return {.machine = "evochora-life",
            .overrides = {fmt::format("devices.world.shape={}", shape), "devices.world.solar.area=300",
                          "cpu.copies=4", "cpu.copy_error_rate=0.1", "cpu.initial_energy=9000",
                          "cpu.payload_bits=12",
                          seed % 3 == 0 ? "cpu.conflicts=all" : "cpu.conflicts=writes"},
            .seed = seed};
}

void restore(const EvochoraRig& rig, const Bytes& state) {
    Archive archive = Archive::loading(state);
    rig.machine->serialize(archive);
}

TEST_CASE("both engines, and a restored run, agree on random programs") {
    std::uint64_t births = 0;
    for (std::uint64_t seed = 0; seed < 60; ++seed) {
        unsigned axes = 0;
        test::RigOptions options = random_world(seed, axes);
        test::Choices random(seed);
        const std::string source = test::random_evochora_source(random, axes);
        CAPTURE(seed, source);
        const EvochoraRig fast(source, options);
        fast.run(1 + random.below(300));
        options.engine = "cycle";
        const EvochoraRig reference(source, options);
        options.seed = seed + 1;
        const EvochoraRig restored("NOP", options);
        restore(restored, fast.state());
        for (const EvochoraRig* rig : {&fast, &reference, &restored}) {
            rig->run(600);
        }
        REQUIRE((fast.state() == reference.state()));
        REQUIRE((restored.state() == reference.state()));
        REQUIRE(restored.world().energy() == reference.world().energy());
        births += fast.simulation().population().census().births;
    }
    CHECK(births > 240);
}

TEST_CASE("a damaged state is refused, or runs safely") {
    const std::string source =
        ".PROC P WITH A\nPUSH %DR0\nPOKI A 0|1\nCALL P .WITH A\n.ENDP\nSETV %DR0 1|2\nCALL P .WITH %DR1";
    const EvochoraRig rig(source, {"devices.world.shape=[40, 3]"});
    rig.run(9);
    const Bytes state = rig.state();
    int refusals = 0;
    for (std::size_t at = 0; at < state.size(); ++at) {
        Bytes damaged = state;
        damaged[at] ^= at % 2 == 0 ? 0x88 : 0x01;
        try {
            restore(rig, damaged);
            rig.run(40);
        } catch (const Error&) {
            ++refusals;
        }
    }
    CHECK(refusals > 100);
}

} // namespace
} // namespace minuend::evochora
