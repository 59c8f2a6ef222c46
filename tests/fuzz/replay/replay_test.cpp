#include "core/error.hpp"
#include "tests/fuzz/targets.hpp"

#include <algorithm>
#include <catch2/catch.hpp>

using namespace minuend;

TEST_CASE("every fuzz target accepts a seed, and survives it cut short") {
    for (const fuzz::Target& target : fuzz::all_targets()) {
        INFO(target.name);
        const std::vector<std::string> seeds = target.seeds();
        const auto good =
            std::ranges::find_if(seeds, [&](const std::string& seed) { return fuzz::accepts(target, seed); });
        REQUIRE(good != seeds.end());
        CHECK_NOTHROW(fuzz::accepts(target, good->substr(0, good->size() / 2)));
    }
}

TEST_CASE("inputs that once showed a fault are handled") {
    std::size_t findings = 0;
    for (const fuzz::Target& target : fuzz::all_targets()) {
        INFO(target.name);
        for (const std::string& input : fuzz::files_under("tests/fuzz/findings", "." + target.name)) {
            CHECK_NOTHROW(fuzz::accepts(target, input));
            ++findings;
        }
    }
    CHECK(findings != 0);
}
