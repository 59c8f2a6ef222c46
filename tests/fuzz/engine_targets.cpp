#include "tests/fuzz/targets.hpp"
#include "tests/support/engine_duel.hpp"
#include "tests/support/sound_rig.hpp"

namespace minuend::fuzz {

namespace {

/// `compare` returns a mismatch, or nothing.
Target comparison(std::string name, std::function<std::string(test::Choices&)> compare) {
    const auto run = [compare = std::move(compare)](const std::string& input) {
        // The first bytes seed whatever the rest do not steer, so that a small change makes a similar guest.
        std::uint64_t seed = 0;
        for (const char byte : input.substr(0, 4)) {
            seed = seed << 8 | static_cast<std::uint8_t>(byte);
        }
        test::Choices choices(seed, input);
        const std::string mismatch = compare(choices);
        expect(mismatch.empty(), mismatch);
    };
    return {std::move(name), run, seeds_of({"a", "b", "c", "d", "e", "f", "g", "h"})};
}

} // namespace

std::vector<Target> engine_targets() {
    return {comparison("engines",
                       [](test::Choices& choices) { return test::duel_engines(choices, 6000).mismatch; }),
            comparison("sound", test::compare_sound_cards)};
}

} // namespace minuend::fuzz
