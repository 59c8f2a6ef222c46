#include "machines/builder.hpp"
#include "machines/subleq/jit/backend/backend.hpp"
#include "tests/support/duel_seeds.hpp"
#include "tests/support/engine_duel.hpp"
#include "tests/support/features.hpp"
#include "tests/support/rig.hpp"

#include <catch2/catch.hpp>

using namespace minuend;

TEST_CASE("the engines agree on random self-modifying guests, wherever they are stopped") {
    constexpr std::uint64_t usual_count = 300;
    const auto [first, duels] = test::duel_seeds(usual_count);
    subleq::jit::Statistics total;
    for (std::uint64_t seed = first; seed != first + duels; ++seed) {
        CAPTURE(seed);
        test::Choices choices(seed);
        const test::DuelResult result = test::duel_engines(choices, 30'000);
        CAPTURE(result.mismatch);
        REQUIRE(result.mismatch.empty());
        total.native += result.statistics.native;
        total.tiered_up += result.statistics.tiered_up;
        total.selects += result.statistics.selects;
        total.tables += result.statistics.tables;
        total.invalidated += result.statistics.invalidated;
        total.skipped += result.statistics.skipped;
        total.exits[2] += result.statistics.exits[2];
    }
    if (duels < usual_count) {
        return;
    }
    // Every part of the JIT must have been exercised.
    CHECK(total.native > duels * 8000);
    if (test::build_has_jit()) {
        CHECK(total.tiered_up > duels / 4);
        CHECK(total.selects > duels / 10);
    } else {
        CHECK(total.tiered_up + total.selects == 0); // Bytecode has no baseline tier and no selects.
    }
    CHECK(total.tables > duels / 10);
    CHECK(total.invalidated > duels / 20);
    CHECK(total.exits[2] > duels);
    CHECK(total.skipped >= duels / 100);
}

TEST_CASE("the engines agree on random guests that use several memories") {
    const auto [first, duels] = test::duel_seeds(300);
    std::uint64_t translated = 0;
    for (std::uint64_t seed = first; seed != first + 1 + duels / 3; ++seed) {
        CAPTURE(seed);
        test::Choices choices(seed);
        const test::DuelResult result = test::duel_with_other_memories(choices, 20'000);
        CAPTURE(result.mismatch);
        REQUIRE(result.mismatch.empty());
        translated += result.statistics.native;
    }
    CHECK((duels < 300 || translated > duels * 500));
}

TEST_CASE("the engines agree on longer random guests, with the thresholds that ship") {
    constexpr std::uint64_t usual_count = 300;
    const auto [first, duels] = test::duel_seeds(usual_count);
    std::uint64_t translated = 0;
    for (std::uint64_t seed = first; seed != first + 1 + duels / 20; ++seed) {
        CAPTURE(seed);
        test::Choices choices(seed);
        const test::DuelResult result = test::duel_engines(choices, 450'000, test::Tiering::shipping);
        CAPTURE(result.mismatch);
        REQUIRE(result.mismatch.empty());
        translated += result.statistics.native;
    }
    CHECK((duels < usual_count || translated > duels * 3000));
}

TEST_CASE("a seed makes the same duel with every compiler, so the fuzzer's findings can be replayed") {
    std::uint64_t cycles = 0;
    for (std::uint64_t seed = 0; seed < 40; ++seed) {
        test::Choices choices(seed);
        cycles += test::duel_engines(choices, 500).cycles;
    }
    // A change to the generator changes this sum, and what each kept `.engines` finding tries.
    CHECK(cycles == 201'261);
}

TEST_CASE("interp agrees with cycle on random memory, for CPUs that are not translated") {
    const std::vector<std::vector<std::string>> variants = {
        {},
        {"cpu.late_branch=false"},
        {"cpu.relative=true", "devices.ram.wait_states=2"},
        {"cpu.wrap=false", "cpu.late_branch=false", "cpu.relative=true", "cpu.halt.off_end=false"},
        {"cpu.word_bits=16", "cpu.halt.branch_to_zero=true"},
        {"cpu.word_bits=16", "cpu.address_unit=byte", "cpu.unaligned=round"},
        {"cpu.late_branch=false", "cpu.operands=[branch, source, result, target]"},
        {"devices.timer={type: timer, at: 4, period: 9, counts: untaken}", "devices.ram.size=256"},
    };
    test::Choices choices(7);
    std::uint64_t instructions = 0;
    for (int round = 0; round < 300; ++round) {
        const char* machine = std::array{"subleq", "subleq-cubff", "rsubleq4"}[choices.below(3)];
        const std::vector<std::string>& overrides = variants[choices.below(variants.size())];
        Program program{"random", Bytes(2 * choices.below(129))};
        for (std::uint8_t& byte : program.image) {
            byte = static_cast<std::uint8_t>(choices.below(choices.one_in(3) ? 256 : 16));
        }
        test::Rig model({machine, overrides, "cycle"}, program);
        test::Rig fast({machine, overrides, "interp"}, program);
        CAPTURE(round, machine, overrides);
        for (const Limits limits :
             {Limits{choices.below(40)}, Limits{.cycles = choices.below(3000)}, Limits{1000}}) {
            REQUIRE(fast.machine->run(limits) == model.machine->run(limits));
            REQUIRE(fast.state() == model.state());
        }
        instructions += model.machine->counters().instructions;
    }
    CHECK(instructions > 20'000);
}

TEST_CASE("an engine that cannot run a machine says why") {
    using Catch::Contains;
    test::Rig tape({"rsubleq4"}, Program{});
    CHECK(tape.machine->engine_name() == "interp");
    CHECK_THROWS_WITH(choose_engine(test::registry(), *tape.machine, "jit"),
                      Contains("the jit engine cannot run rsubleq4") && Contains("(use interp, cycle)"));
    CHECK_THROWS_WITH(choose_engine(test::registry(), *tape.machine, "intrep"),
                      Contains("did you mean 'interp'"));
}
