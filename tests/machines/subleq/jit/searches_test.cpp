#include "core/files.hpp"
#include "machines/loader.hpp"
#include "machines/program_loader.hpp"
#include "tests/support/duel_seeds.hpp"
#include "tests/support/engine_duel.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/searches/search_guest.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>

using namespace minuend;

namespace {

constexpr std::uint64_t usual_search_duels = 300;

/// Runs one case for each `divisor` of those asked for. A guest that fails is kept in the build tree.
void duel_on_searches(std::uint64_t divisor, unsigned rows, const test::DuelPlan& plan) {
    const auto [first, asked] = test::duel_seeds(usual_search_duels);
    const std::uint64_t duels = (asked + divisor - 1) / divisor;
    const test::Scratch scratch;
    std::uint64_t translated = 0;
    std::uint64_t recognised = 0;
    for (std::uint64_t seed = first; seed != first + duels; ++seed) {
        CAPTURE(seed);
        test::Choices choices(seed);
        const auto [rig, source] = test::random_search_guest(choices, rows);
        const Description description = load_description(test::registry(), rig.machine, rig.overrides);
        const test::DuelResult result = test::duel_on_guest(
            rig, load_program(test::registry(), description, scratch.write("guest.s", source)), plan,
            choices);
        if (!result.mismatch.empty()) {
            const std::string kept = test::build_path(fmt::format("tests/search-{}.s", seed));
            write_file(kept, source);
            FAIL(result.mismatch << "\nThe guest is " << kept);
        }
        REQUIRE(result.instructions >= plan.instructions);
        translated += result.statistics.native;
        recognised += result.statistics.tables != 0 ? 1 : 0;
    }
    if (asked >= usual_search_duels) {
        CHECK(translated > duels * plan.instructions / 2);
        CHECK(recognised > duels / 3);
    }
}

} // namespace

TEST_CASE("the engines agree on bit searches of many shapes, with or without a flaw", "[slow]") {
    duel_on_searches(3, 60, {.instructions = 60'000, .stops = 20, .tiering = test::Tiering::eager});
}

TEST_CASE("the engines agree on bit searches with the thresholds that ship", "[slow]") {
    duel_on_searches(6, 1000, {.instructions = 4'000'000, .stops = 60, .is_long = true});
}
