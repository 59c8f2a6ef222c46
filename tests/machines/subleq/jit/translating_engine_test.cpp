#include "tests/machines/subleq/images.hpp"
#include "tests/support/choices.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/translating.hpp"

#include <catch2/catch.hpp>
#include <fstream>

using namespace minuend;
using namespace minuend::subleq;

namespace {

/// Spins with interrupts on, flipping the vector as a kernel does. The handler counts in word 40.
Program idle_guest() {
    std::vector<std::int64_t> words(0x200 / 4);
    words[2] = 0x200;
    words[38] = -1;
    words[41] = -0x230;
    words.insert(words.end(), {0, 0, 0x20C, /**/ 164, 0, 0x218, /**/ 152, 12, 0x224, /**/ 12, 12, 0x200,
                               /**/ 152, 160, 0x23C, /**/ 144, 144, 5});
    return test::image_of(words, 4);
}

class RestingHost : public ScriptedHost {
public:
    bool rest(std::chrono::nanoseconds duration) override {
        rested += duration;
        return true;
    }
    std::chrono::nanoseconds rested{};
};

} // namespace

TEST_CASE("the firmware's workloads run translated, and exactly") {
    const std::string machine = GENERATE("esi", "esi-napkin");
    const std::string name = GENERATE("arithmetic", "bits");
    const std::string path = "builtin:firmware/esi/bench-" + name + ".s";
    test::Rig fast({machine}, path);
    test::Rig plain({machine}, path);
    const jit::Statistics& statistics = test::translate_with(fast, {});
    test::translate_with(plain, {.fold = false,
                                 .pin = false,
                                 .propagate = false,
                                 .dead_writes = false,
                                 .select = false,
                                 .tables = false});
    fast.run(20'000'000);
    plain.run(20'000'000);
    CHECK(fast.state() == plain.state());
    CHECK(statistics.native > 16'000'000);
    CHECK(statistics.tables + statistics.selects > 0);
}

TEST_CASE("the code cache keeps to its bound, and no page of it is writable and executable") {
    test::Rig small({}, "builtin:firmware/esi/bench-bits.s");
    test::Rig model({.engine = "cycle"}, "builtin:firmware/esi/bench-bits.s");
    const jit::Statistics& statistics = test::translate_with(small, {.eager = true, .cache_bytes = 1 << 16});
    small.run(20'000);
    model.run(20'000);
    CHECK(small.state() == model.state());
    CHECK(statistics.caches > 1);
    CHECK(statistics.peak_code_bytes <= 1 << 16);

    std::ifstream maps("/proc/self/maps");
    REQUIRE(maps);
    for (std::string line; std::getline(maps, line);) {
        CHECK_THAT(line, !Catch::Contains(" rwx"));
    }
}

TEST_CASE("an idle loop is skipped with every count and interrupt in its place") {
    const std::string machine = GENERATE("esi", "esi-napkin");
    test::Rig fast({machine, {"devices.timer.period=50000"}}, idle_guest());
    test::Rig model({machine, {"devices.timer.period=50000"}, "cycle"}, idle_guest());
    const jit::Statistics& statistics = test::translate_with(fast, {});
    for (const Limits limits : {Limits{200'001}, Limits{.cycles = 3'000'002}}) {
        fast.machine->run(limits);
        model.machine->run(limits);
        CHECK(fast.state() == model.state());
    }
    CHECK(model.machine->bus().peek(160) >= 4);
    CHECK(statistics.skipped > 400'000);
}

TEST_CASE("a long idle loop that calls routines and uses its stack is skipped, even if it counts") {
    const bool counts = GENERATE(false, true);
    const test::Scratch scratch;
    const std::string path = scratch.write("idle.s", ".equ COUNTS, " + std::to_string(counts) + R"(
.include "lib/macros.s"
.include "lib/runtime.s"
        .data
        variable ticks
        variable turns
        .text
tick:   inc     ticks
        subleq  INT_Z, INT_Z, INT_SAVED_PC|I
        function test_flags, R3
        li      R3, 30
1:      call    __subleq_and, R3, =0x5555
        loop    R3, 1b
        endfunction
main:   clr     INT_HANDLER
        call    test_flags
        li      INT_HANDLER, tick
        call    test_flags
        addi    turns, COUNTS
        jmp     main
)");
    test::Rig fast({"esi-napkin"}, path);
    test::Rig plain({"esi-napkin"}, path);
    const jit::Statistics& statistics = test::translate_with(fast, {});
    test::translate_with(plain, {.idle = false});
    fast.run(200'000'000);
    plain.run(200'000'000);
    CHECK(fast.state() == plain.state());
    CHECK(statistics.skipped > 100'000'000);
}

TEST_CASE("an idle guest hands the time that it skips to the host") {
    test::Rig rig({"esi-napkin"}, idle_guest());
    RestingHost host;
    rig.machine->board().host = &host;
    const Limits one_second{.cycles = rig.machine->description().clock_rate};
    while (rig.machine->run(one_second) == Stop::resting) {
    }
    CHECK(host.rested > std::chrono::milliseconds(980));
    CHECK(host.rested <= std::chrono::seconds(1));
}

TEST_CASE("what is compiled, and when, does not depend on where a run is paused", "[slow]") {
    const std::string machine = GENERATE("esi", "esi-napkin");
    const std::string name = GENERATE("arithmetic", "memory");
    const Limits limits{8'000'000};
    const auto log_with = [&](std::uint64_t longest_slice) {
        test::Rig rig({machine}, "builtin:firmware/esi/bench-" + name + ".s");
        jit::TranslatingEngine& engine = test::use_translation(rig, {.dump = true});
        test::Choices choices(longest_slice);
        const Counters& done = rig.machine->counters();
        while (!limits.reached_by(done)) {
            REQUIRE(engine.run(limits, done.instructions + 1 + choices.below(longest_slice)) == Stop::limit);
        }
        CHECK(done.instructions == limits.instructions);
        jit::Statistics statistics = engine.statistics();
        statistics.peak_code_bytes = 0; // The length of x86-64 code depends on where the host maps memory.
        return rig.host->logged() + jit::summarise(statistics, done.instructions);
    };
    const std::string whole = log_with(unlimited / 2);
    CHECK_THAT(whole, Catch::Contains("block 0 at"));
    for (const std::uint64_t longest_slice : {1, 3000, 1'000'000}) {
        CHECK(log_with(longest_slice) == whole);
    }
}

TEST_CASE("a write from outside invalidates the translations that depend on its words, and no others") {
    const test::Scratch scratch;
    const std::string path = scratch.write("guest.s", R"(
        .text
main:   subleq  step, R3
        subleq  Z, Z, main
        .data
step:   .word   1
unused: .word   0
)");
    test::Rig fast({"esi-napkin"}, path);
    test::Rig model({.machine = "esi-napkin", .engine = "cycle"}, path);
    jit::TranslatingEngine& engine = test::use_translation(fast, {});
    std::uint64_t limit = 0;
    for (const auto& [name, invalidated] : {std::pair{"unused", 0U}, {"step", 1U}}) {
        const Address word = *fast.machine->program().symbols.find(name);
        limit += 10'000;
        for (test::Rig* rig : {&fast, &model}) {
            rig->run(limit);
            rig->machine->bus().poke(word, 7);
        }
        CHECK(engine.statistics().invalidated == invalidated);
    }
    fast.run(2 * limit);
    model.run(2 * limit);
    CHECK(fast.state() == model.state());
}

TEST_CASE("the JIT's switches are read from a list") {
    CHECK_FALSE(jit::parse_options("no-baseline").baseline);
    CHECK_FALSE(jit::parse_options("no-draft").baseline);
    CHECK(jit::parse_options("verify").verify);
    CHECK(jit::parse_options("dump").dump);
    const jit::Options options = jit::parse_options("no-select,eager,cache=0x20000");
    CHECK_FALSE(options.select);
    CHECK(options.eager);
    CHECK(options.tables);
    CHECK(options.cache_bytes == 0x20000);
    CHECK_THROWS_WITH(jit::parse_options("no-tabels"), Catch::Contains("did you mean 'tables'"));
}
