#include "core/numbers.hpp"
#include "machines/loader.hpp"
#include "machines/program_loader.hpp"
#include "tests/machines/esi/compiler/c_programs.hpp"
#include "tests/support/duel_seeds.hpp"
#include "tests/support/engine_duel.hpp"

#include <cstdlib>
#include <fmt/core.h>
#include <sstream>

using namespace minuend;

namespace {

/// The paths in MINUEND_DUEL_IMAGES, which has colons between them.
std::vector<std::string> images_to_duel_on() {
    const char* list = std::getenv("MINUEND_DUEL_IMAGES");
    std::istringstream stream(list != nullptr ? list : "");
    std::vector<std::string> paths;
    for (std::string path; std::getline(stream, path, ':');) {
        paths.push_back(path);
    }
    return paths;
}

/// The seeds take the machines in turn. Every fourth is `eager`, and shorter.
test::DuelResult duel_on_image(const std::string& path, std::uint64_t seed, std::uint64_t instructions) {
    test::Choices choices(seed);
    test::RigOptions rig{seed % 2 == 0 ? "esi" : "esi-napkin"};
    if (choices.one_in(2)) {
        rig.overrides.push_back(fmt::format("devices.timer.period={}", 20'000 + choices.below(50'000)));
    }
    if (choices.one_in(4)) {
        rig.overrides.push_back(fmt::format("devices.ram.wait_states={}", 1 + choices.below(3)));
    }
    const bool is_eager = seed / 2 % 4 == 1;
    const test::DuelPlan plan{.instructions = instructions / (is_eager ? 10 : 1),
                              .stops = 100,
                              .tiering = is_eager ? test::Tiering::eager : test::Tiering::shipping,
                              .is_long = true};
    const Description description = load_description(test::registry(), rig.machine, rig.overrides);
    return test::duel_on_guest(rig, load_program(test::registry(), description, path), plan, choices);
}

} // namespace

TEST_CASE("the engines agree on compiled C, wherever it is stopped", "[slow]") {
    const test::CProject project;
    std::vector<std::string> images = images_to_duel_on();
    if (images.empty()) {
        project.cc(
            {"-O2", test::source_path("tests/machines/esi/compiler/programs/bits.c"), "-o", "bits.img"});
        images.push_back(project.path("bits.img"));
    }
    const char* length = std::getenv("MINUEND_DUEL_LENGTH");
    const std::uint64_t instructions = length != nullptr ? parse_unsigned(length) : 50'000'000;
    const auto [first, asked] = test::duel_seeds(300);
    for (const std::string& image : images) {
        std::uint64_t translated = 0;
        std::uint64_t run = 0;
        for (std::uint64_t seed = first; seed != first + (asked + 49) / 50; ++seed) {
            CAPTURE(image, seed);
            const test::DuelResult result = duel_on_image(image, seed, instructions);
            CAPTURE(result.mismatch);
            REQUIRE(result.mismatch.empty());
            translated += result.statistics.native;
            run += result.instructions;
        }
        CHECK(translated > run / 4);
    }
}
