#include "tests/fuzz/targets.hpp"
#include "tests/support/engine_duel.hpp"

#include <stdexcept>

namespace minuend::fuzz {

std::vector<Target> engine_targets() {
    const auto duel = [](const std::string& input) {
        // The first bytes seed whatever the rest do not steer, so that a small change makes a similar guest.
        std::uint64_t seed = 0;
        for (const char byte : input.substr(0, 4)) {
            seed = seed << 8 | static_cast<std::uint8_t>(byte);
        }
        test::Choices choices(seed, input);
        if (const std::string mismatch = test::duel_engines(choices, 6000).mismatch; !mismatch.empty()) {
            throw std::logic_error(mismatch);
        }
    };
    return {
        {"engines", duel, [] { return std::vector<std::string>{"a", "b", "c", "d", "e", "f", "g", "h"}; }}};
}

} // namespace minuend::fuzz
