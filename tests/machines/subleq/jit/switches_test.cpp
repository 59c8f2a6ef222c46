#include "machines/builder.hpp"
#include "tests/support/process.hpp"
#include "tests/support/rig.hpp"

#include <catch2/catch.hpp>
#include <cstdlib>

namespace minuend::subleq {
namespace {

test::Outcome hello_with_switches(const std::string& switches, const std::string& engine) {
    return test::run_minuend({"run", "esi/hello", "--engine", engine},
                             {.environment = {"MINUEND_JIT=" + switches}});
}

TEST_CASE("MINUEND_JIT=0 turns off the jit engine, and no other") {
    for (const char* switches : {"0", "off", "1"}) {
        for (const char* engine : {"cycle", "interp"}) {
            CAPTURE(switches, engine);
            const test::Outcome outcome = hello_with_switches(switches, engine);
            CHECK(outcome.status == 0);
            CHECK_THAT(outcome.out, Catch::StartsWith("Hello"));
        }
    }
    const test::Outcome refused = hello_with_switches("0", "jit");
    CHECK(refused.status == 2);
    CHECK_THAT(refused.err, Catch::Contains("it is turned off by MINUEND_JIT (use interp, cycle"));
}

TEST_CASE("the switches of MINUEND_JIT reach the engines that read them") {
    CHECK_THAT(hello_with_switches("0,stats", "interp").err, Catch::Contains("jit: "));
    CHECK(hello_with_switches("no-tabels", "cycle").status == 0);
    const test::Outcome refused = hello_with_switches("no-tabels", "interp");
    CHECK(refused.status == 2);
    CHECK_THAT(refused.err, Catch::Contains("MINUEND_JIT: unknown switch 'tabels'"));
}

TEST_CASE("the library takes switches from its registry, and never from the environment") {
    const test::Rig rig({.machine = "sic1", .engine = "cycle"}, Program{});
    setenv("MINUEND_JIT", "no-tabels", 1);
    Registry registry = builtin_registry();
    CHECK_NOTHROW(choose_engine(registry, *rig.machine, "interp"));
    unsetenv("MINUEND_JIT");

    set_jit_switches(registry, "0");
    CHECK(engines_for(registry, *rig.machine) == std::vector<std::string>{"interp", "cycle"});
    set_jit_switches(registry, "no-tabels");
    CHECK_THROWS_WITH(choose_engine(registry, *rig.machine, "interp"),
                      Catch::StartsWith("the JIT's switches: unknown switch"));
    CHECK_NOTHROW(choose_engine(test::registry(), *rig.machine, "interp"));
}

} // namespace
} // namespace minuend::subleq
