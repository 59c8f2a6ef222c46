#include "core/diagnostics.hpp"
#include "core/keys.hpp"
#include "frontend/suite/suite.hpp"

#include <fmt/core.h>

namespace minuend::suite {
namespace {

std::int32_t usage_of(const Settings& step, std::string_view action) {
    const std::string& name = step.text(action);
    if (const std::optional<std::int32_t> usage = key_named(name)) {
        return *usage;
    }
    const std::string nearest = suggestion(name, key_names());
    step.fail(action, fmt::format("there is no key '{}'{}", name,
                                  nearest.empty() ? "; give an unshifted character, or a name such as 'enter'"
                                                  : nearest));
}

std::vector<std::int32_t> codes_to_type(const Settings& step) {
    const std::string_view text = step.text("type");
    std::vector<std::int32_t> codes;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const std::vector<std::int32_t> more = keys_for_character(text[at]);
        if (more.empty()) {
            step.fail("type", "a US keyboard cannot type " + describe_character(text.substr(at)));
        }
        codes.insert(codes.end(), more.begin(), more.end());
    }
    return codes;
}

std::vector<std::int32_t> codes_of(const Settings& step) {
    if (step.node().items.size() != 2) {
        fail_at(step.node().location,
                "expected 'at' and exactly one of 'press', 'release', 'tap' and 'type'");
    }
    if (step.has("press")) {
        return {usage_of(step, "press")};
    }
    if (step.has("release")) {
        return {-usage_of(step, "release")};
    }
    if (step.has("tap")) {
        return {usage_of(step, "tap"), -usage_of(step, "tap")};
    }
    return codes_to_type(step);
}

} // namespace

std::vector<KeyEvent> read_key_script(const std::vector<Settings>& steps) {
    std::vector<KeyEvent> events;
    for (const Settings& step : steps) {
        const std::uint64_t instruction = step.count("at");
        if (!events.empty() && instruction < events.back().instruction) {
            step.fail("at", "this is earlier than the step before it; give the steps in order of time");
        }
        for (const std::int32_t code : codes_of(step)) {
            events.push_back({instruction, code});
        }
    }
    return events;
}

} // namespace minuend::suite
