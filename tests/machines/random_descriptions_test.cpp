#include "tests/support/difference.hpp"
#include "tests/support/duel_seeds.hpp"
#include "tests/support/engine_duel.hpp"

#include <catch2/catch.hpp>
#include <map>

namespace minuend::test {
namespace {

TEST_CASE("the engines agree on random descriptions of every machine") {
    constexpr std::uint64_t usual_count = 300;
    const DuelSeeds seeds = duel_seeds(usual_count);
    std::map<std::string, std::uint64_t> long_runs;
    std::uint64_t translated = 0;
    for (std::uint64_t seed = seeds.first; seed != seeds.first + seeds.count; ++seed) {
        CAPTURE(seed);
        Choices choices(seed);
        const DuelResult result = duel_on_random_description(choices);
        INFO(result.mismatch);
        REQUIRE(result.mismatch.empty());
        for (const std::string& trait : result.traits) {
            long_runs[trait] += result.instructions >= 100 ? 1 : 0;
        }
        translated += result.statistics.native != 0 ? 1 : 0;
    }
    // A guest that stops at once proves nothing. A few seeds, as for a replay, cannot cover every kind.
    if (seeds.count >= usual_count) {
        for (const char* trait :
             {"8-bit", "16-bit", "32-bit", "64-bit", "tape", "xusto", "evochora", "memory at the top",
              "several RAMs", "a device over RAM", "a device that writes memory"}) {
            CAPTURE(trait);
            CHECK(long_runs[trait] >= seeds.count / 200);
        }
        CHECK(translated >= seeds.count / 8);
    }
}

TEST_CASE("a mismatch names the first word that differs") {
    const RigOptions options{"subleq16",
                             {"cpu.word_bits=64", "devices.top={type: ram, at: -9001, size: 9000}"}};
    Rig model(options, Program{});
    Rig other(options, Program{});
    CHECK(first_difference(model, other).empty());
    other.host->write("a");
    CHECK(first_difference(model, other) == "byte 0 of the output is 0x61, not the end");
    other.run(1);
    CHECK(first_difference(model, other) == "instructions is 1, not 0");
    other.machine->bus().poke(-Address{2}, 5);
    model.machine->bus().poke(-Address{3}, 7);
    CHECK(first_difference(model, other) == "the word at 0xfffffffffffffffd is 0x0, not 0x7");
}

} // namespace
} // namespace minuend::test
