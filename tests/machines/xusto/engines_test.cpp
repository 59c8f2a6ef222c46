#include "core/archive.hpp"
#include "core/picture.hpp"
#include "machines/builder.hpp"
#include "machines/loader.hpp"
#include "tests/machines/xusto/text_rig.hpp"
#include "tests/support/random_machine.hpp"

#include <catch2/catch.hpp>

namespace minuend::xusto {
namespace {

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
    test::Choices choices(5);
    int long_runs = 0;
    Bytes plain_state;
    Bytes fast_state;
    for (int round = 0; round < 300; ++round) {
        const std::string text = test::random_xusto_source(choices);
        CAPTURE(round, text);
        test::RigOptions options{
            .overrides = {round % 3 == 0 ? "cpu.stack_limit=600" : "cpu.stack_limit=9000"},
            .engine = "cycle",
            .input = "12\nx\n-7\n\n300\n",
            .seed = choices.any()};
        test::Rig plain = rig_for(text, options);
        options.engine = "interp";
        test::Rig fast = rig_for(text, options);
        Stop stop = Stop::limit;
        for (std::uint64_t limit = 0; stop == Stop::limit && limit < 4000;) {
            limit += choices.below(3000);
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
    resumed.run(10'000); // This fills its path cache from another program.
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

TEST_CASE("a clock over the program space is read, and changes its cells, on both engines") {
    const std::string engine = GENERATE("cycle", "interp");
    CAPTURE(engine);
    test::Rig reader =
        rig_for("50g[H", {.overrides = {"devices.c2={type: clock, at: 0x500}"}, .engine = engine});
    CHECK(reader.run() == Stop::halted);
    CHECK(reader.host->output() == "1767225600");

    // The cells that print have been run once by the time that the clock overwrites them.
    test::Rig overwritten =
        rig_for("7[8[00gP", {.overrides = {"devices.c2={type: clock, at: 0}"}, .engine = engine});
    CHECK(overwritten.run(2000) == Stop::limit);
    CHECK(overwritten.host->output() == "78");
}

TEST_CASE("a user's own device over a cell sees each g and m of that cell, on both engines") {
    struct ReadCounter : Device {
        std::span<std::uint8_t> cell;
        Role role() const override { return Role::snooper; }
        std::uint64_t words() const override { return 1; }
        void connect(Bus& /*bus*/, std::span<std::uint8_t> covered) override { cell = covered; }
        Word read(std::uint64_t /*offset*/, TransferKind /*kind*/) override { return ++cell[0]; }
        void write(std::uint64_t /*offset*/, Word /*value*/) override { ++cell[1]; }
    };
    Registry registry = test::registry();
    registry.devices.push_back(
        {.name = "counter", .make = [](const Settings&, Board&) { return std::make_unique<ReadCounter>(); }});
    ScriptedHost host;
    const auto machine = build_machine(
        registry, load_description(registry, "xusto", {"devices.c={type: counter, at: 0x100}"}), host);
    const bool writes = GENERATE(false, true);
    const std::string_view text = writes ? "510m10g[" : "10g[11g[";
    machine->load({.image = {text.begin(), text.end()}});
    choose_engine(registry, *machine, GENERATE("cycle", "interp"));
    machine->run({.instructions = 800});
    if (writes) {
        CHECK_THAT(host.output(), Catch::StartsWith("262262") && Catch::EndsWith("262262"));
        return;
    }
    CHECK_THAT(host.output(), Catch::StartsWith("333234323532") && Catch::EndsWith("1313213232"));
}

TEST_CASE("n reads the first clock outside the program space, on RAM or not") {
    const std::string engine = GENERATE("cycle", "interp");
    test::Rig usual = rig_for("n[H");
    test::Rig moved = rig_for(
        "n[H", {.overrides = {"devices.clock.at=0x500", "devices.ram={type: ram, at: 0x20000, size: 8}",
                              "devices.far={type: clock, at: 0x20002}"},
                .engine = engine});
    CHECK(usual.run() == Stop::halted);
    CHECK(moved.run() == Stop::halted);
    CHECK(moved.host->output() == usual.host->output());
}

TEST_CASE("a framebuffer over the program space shows what m stores") {
    const std::string engine = GENERATE("cycle", "interp");
    test::Rig rig = rig_for(
        "f01mH", {.overrides = {"devices.space.at=0x20000",
                                "devices.screen={type: framebuffer, at: 0x20001, width: 2, height: 1}"},
                  .engine = engine});
    CHECK(rig.run() == Stop::halted);
    Picture picture;
    rig.machine->display()->draw(picture);
    CHECK(picture.pixels == std::vector<std::uint32_t>{15, 0});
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
