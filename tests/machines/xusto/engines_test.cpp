#include "core/archive.hpp"
#include "tests/machines/xusto/text_rig.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>
#include <random>

namespace minuend::xusto {
namespace {

/// Mixes of cells. The later ones run for long and rewrite themselves often.
constexpr std::string_view alphabets[] = {
    "0123456789abcdef+-*/%&|rLR~!G=<^>vxyB_TKQSPD Hnlis[]{}'WmgE`#@\"?z",
    "0112233459f+-*&|rLR~!G=<^>vTKSSPDD    [}g",
    "001122334DDSSmmmgg+-1>v<^TK  \"\"{",
    "11223DDS+*/%xy`_B#@!TK  Q]E",
};

std::string random_program(std::mt19937& random) {
    const std::string_view alphabet = alphabets[random() % std::size(alphabets)];
    std::string text;
    if (random() % 2 == 0) {
        const unsigned warp = random();
        text = fmt::format("\\wx:{:x}/wy:{:x}/\n", (warp % 5 - 2) & 0xFF, (warp / 5 % 5 - 2) & 0xFF);
    }
    const unsigned width = random() % 24 + 1;
    for (unsigned rows = random() % 6 + 1; rows > 0; --rows) {
        for (unsigned x = 0; x < width; ++x) {
            text += alphabet[random() % alphabet.size()];
        }
        text += '\n';
    }
    return text;
}

/// Reuses a buffer, as fresh pages for each state would take most of the test's time.
const Bytes& state_into(Bytes& state, const test::Rig& rig) {
    state.clear();
    Archive archive = Archive::saving(state);
    rig.machine->serialize(archive);
    return state;
}

void restore(Machine& machine, const Bytes& state) {
    Archive archive = Archive::loading(state);
    machine.serialize(archive);
}

TEST_CASE("cached paths equal the definition wherever a run is stopped") {
    std::mt19937 random(5);
    int long_runs = 0;
    Bytes plain_state;
    Bytes fast_state;
    for (int round = 0; round < 300; ++round) {
        const std::string text = random_program(random);
        CAPTURE(round, text);
        test::RigOptions options{
            .overrides = {round % 3 == 0 ? "cpu.stack_limit=600" : "cpu.stack_limit=9000"},
            .engine = "cycle",
            .input = "12\nx\n-7\n\n300\n",
            .seed = random()};
        test::Rig plain = rig_for(text, options);
        options.engine = "interp";
        test::Rig fast = rig_for(text, options);
        Stop stop = Stop::limit;
        for (std::uint64_t limit = 0; stop == Stop::limit && limit < 4000;) {
            limit += random() % 3000;
            const Limits limits = round % 2 == 0 ? Limits{.instructions = limit} : Limits{.cycles = limit};
            stop = plain.machine->run(limits);
            REQUIRE(fast.machine->run(limits) == stop);
            REQUIRE(fast.host->output() == plain.host->output());
            REQUIRE(fast.host->logged() == plain.host->logged());
            REQUIRE((state_into(fast_state, fast) == state_into(plain_state, plain)));
        }
        long_runs += stop == Stop::limit ? 1 : 0;
    }
    CHECK(long_runs > 100);
}

TEST_CASE("a restored machine carries on as the saved one does") {
    test::Rig whole({.machine = "xusto"}, "builtin:firmware/xusto/sieve.xs2");
    whole.run(50'000);
    const std::size_t printed = whole.host->output().size();
    test::Rig resumed = rig_for("1P");
    resumed.run(10'000); // Its cache is now of another program.
    restore(*resumed.machine, whole.state());
    REQUIRE(whole.run() == Stop::halted);
    REQUIRE(resumed.run() == Stop::halted);
    CHECK(resumed.host->output() == whole.host->output().substr(printed));
    CHECK((resumed.state() == whole.state()));
}

TEST_CASE("a saved stack that is over the limit is refused") {
    test::Rig deep = rig_for("1");
    deep.run(100);
    CHECK_THROWS_WITH(restore(*rig_for("1", {.overrides = {"cpu.stack_limit=16"}}).machine, deep.state()),
                      Catch::Contains("the stack's depth"));
}

TEST_CASE("a cell that is changed from outside takes effect") {
    test::Rig rig = rig_for("1P");
    rig.run(1000);
    rig.machine->bus().poke(1, 'H');
    rig.machine->state_changed();
    CHECK(rig.run(5000) == Stop::halted);
    CHECK(rig.machine->counters().instructions == 1002);
}

TEST_CASE("a program with more paths than the cache holds still runs exactly") {
    // Each pass along the row takes another warp, and so a path of its own.
    std::string row = "1+DD8R`";
    while (row.size() < 240) {
        row += "DP";
    }
    const std::string text = row + "00`";
    test::Rig plain = rig_for(text, {.engine = "cycle"});
    test::Rig fast = rig_for(text);
    plain.run(1'000'000);
    fast.run(1'000'000);
    CHECK((fast.state() == plain.state()));
}

} // namespace
} // namespace minuend::xusto
