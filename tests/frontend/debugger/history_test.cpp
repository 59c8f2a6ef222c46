#include "machines/loader.hpp"
#include "machines/program_loader.hpp"
#include "tests/frontend/debugger/fixture.hpp"
#include "tests/support/sound_rig.hpp"

#include <catch2/catch.hpp>
#include <random>

namespace minuend::test {

namespace {

struct Scenario {
    RigOptions options;
    std::string program;
    std::uint64_t steps;
    std::string breakpoint;
    std::string watchpoint;
};

std::vector<Scenario> every_kind_of_machine() {
    return {
        {{.overrides = {"devices.timer.period=97"}}, "esi/bench-arithmetic.s", 20'000, "round", "checksum"},
        {{.machine = "sic1", .input = "9 3 7 1 8 2 0 5 4 0"}, "sic1/sort.sic", 250, "@append", "@x"},
        {{.machine = "subleq16", .input = "200\n"}, "subleq16/primes.s", 4000},
        {{.machine = "rsubleq4"}, "rsubleq4/replicator.s", 40},
        {{.machine = "xusto", .input = "27\n"}, "xusto/collatz.xs2", 2000, "3,1", "depth"},
        {{.machine = "evochora"}, "evochora/spiral.evo", 300, "round", "DR1"}};
}

/// Answers differently each time, so a repeated query changes the run.
class RandomHost : public Host {
public:
    Input read(Channel /*channel*/, const Counters& /*at*/) override {
        ++queries;
        return random_() % 3 == 0 ? Input{Input::Status::pending}
                                  : Input{Input::Status::ready, static_cast<std::int32_t>(random_() % 100)};
    }
    std::chrono::nanoseconds now(const Counters& /*at*/) override {
        return std::chrono::microseconds(700 * ++queries);
    }
    void write(std::string_view bytes) override { output += bytes; }
    void log(std::string_view /*text*/) override {}

    std::uint64_t queries = 0;
    std::string output;

private:
    std::mt19937 random_{1};
};

constexpr std::string_view polling_guest = R"(
main:   subleq  -4, R3, 1f
1:      subleq  R3, R4
        subleq  CLOCK_S_LO, R4
        subleq  CLOCK_NS, R4
        subleq  R4, -4, 2f
2:      subleq  Z, Z, main
)";

void run_to_completion(debug::Debugger& debugger) {
    while (debugger.is_active()) {
        debugger.advance();
    }
}

} // namespace

TEST_CASE("any sequence of seeks and steps gives the states of an uninterrupted run") {
    for (const Scenario& scenario : every_kind_of_machine()) {
        CAPTURE(scenario.program);
        DebuggerFixture debugged(scenario.options, firmware(scenario.program));
        std::mt19937_64 random(7);
        for (int move = 0; move < 10; ++move) {
            const std::string verbs[] = {"goto ", "step ", "reverse-step ", "clock ", "reverse-clock "};
            const std::string line =
                verbs[move % 5] + std::to_string(1 + random() % (scenario.steps / (1 + move % 5)));
            CAPTURE(line);
            REQUIRE_THAT(debugged.command(line), !Catch::Contains("error"));
            if (!debugged.shell.inspector().between_steps()) {
                debugged.command("reverse-step");
            }
            Rig straight(scenario.options, firmware(scenario.program));
            straight.machine->run(debugged.shell.inspector().limits_at(debugged.now()));
            REQUIRE((debugged.rig.state() == straight.state()));
            REQUIRE(debugged.shell.debugger().history().host().output().text() == straight.host->output());
        }
        debugged.command("goto end");
        Rig straight(scenario.options, firmware(scenario.program));
        straight.machine->run(debugged.shell.inspector().limits_at(debugged.now()));
        CHECK(debugged.rig.host->output() == straight.host->output());
    }
}

TEST_CASE("running back stops where running forwards did") {
    for (const Scenario& scenario : every_kind_of_machine()) {
        if (scenario.breakpoint.empty()) {
            continue;
        }
        for (const bool watches : {false, true}) {
            const std::string point =
                watches ? "watch " + scenario.watchpoint : "break " + scenario.breakpoint;
            CAPTURE(scenario.program, point);
            DebuggerFixture debugged(scenario.options, firmware(scenario.program));
            debugged.command(point);
            std::vector<std::uint64_t> stops;
            while (stops.size() < 4 && debugged.command("continue").find("point 1") != std::string::npos) {
                stops.push_back(debugged.now());
            }
            REQUIRE(!stops.empty());
            debugged.command("goto " + std::to_string(stops.back() + (watches ? 0 : 1)));
            for (; !stops.empty(); stops.pop_back()) {
                debugged.command("reverse-continue");
                REQUIRE(debugged.now() == stops.back() - (watches ? 1 : 0));
            }
            CHECK_THAT(debugged.command("reverse-continue"), Catch::Contains("the start of the history"));
        }
    }
}

TEST_CASE("the address filter misses no breakpoint that checking every step finds") {
    const RigOptions options{.overrides = {"devices.timer.period=97"}};
    DebuggerFixture filtered(options, firmware("esi/bench-arithmetic.s"));
    DebuggerFixture stepped(options, firmware("esi/bench-arithmetic.s"));
    filtered.command("break random_word");
    filtered.command("watch random_state");
    stepped.command("break if pc == &random_word");
    stepped.command("watch random_state");
    for (int stop = 0; stop < 12; ++stop) {
        filtered.command("continue");
        stepped.command("continue");
        REQUIRE(filtered.rig.machine->counters() == stepped.rig.machine->counters());
    }
}

TEST_CASE("a clock back undoes a clock forwards, wait states included") {
    DebuggerFixture debugged({.machine = "sic1", .overrides = {"devices.ram.wait_states=2"}, .input = "3 4"},
                             firmware("sic1/multiply.sic"));
    const auto state = [&] {
        return debugged.command("registers") + debugged.command("view") + debugged.command("devices");
    };
    std::vector<std::string> states;
    for (int transfer = 0; transfer < 25; ++transfer) {
        states.push_back(state());
        debugged.command("clock");
    }
    for (; !states.empty(); states.pop_back()) {
        debugged.command("reverse-clock");
        REQUIRE(state() == states.back());
    }
}

TEST_CASE("replayed steps neither query the host nor print again") {
    const Scratch scratch;
    Rig rig({}, scratch.write("restless.s", polling_guest));
    RandomHost host;
    rig.machine->board().host = &host;
    debug::Debugger debugger(debug::make_inspector(*rig.machine), {}, [](std::string_view /*text*/) {});
    debugger.run(3000);
    run_to_completion(debugger);
    const Bytes state = rig.state();
    const RandomHost before = host;
    REQUIRE(host.queries > 900);

    debugger.step_back(2001);
    run_to_completion(debugger);
    debugger.run(2001);
    run_to_completion(debugger);
    CHECK(rig.state() == state);
    CHECK(host.queries == before.queries);
    CHECK(host.output == before.output);
}

TEST_CASE("the history replays each query's answer, even between the queries of one instruction") {
    RandomHost outer;
    const Rig rig({.machine = "sic1"}, firmware("sic1/multiply.sic"));
    rig.machine->board().host = &outer;
    debug::HistoryHost host(rig.machine->board());
    const auto query = [&](std::size_t index) -> std::int64_t {
        const Counters at{index / 7, index};
        if (index % 4 == 3) {
            return host.now(at).count();
        }
        const Input input = host.read(static_cast<Channel>(index % 4), at);
        return input.status == Input::Status::ready ? input.value : -1;
    };
    std::vector<debug::HistoryHost::Position> positions;
    std::vector<std::int64_t> answers;
    for (std::size_t index = 0; index < 200; ++index) {
        host.offer(index % 50 == 2 ? "xyz" : "");
        positions.push_back(host.position());
        answers.push_back(query(index));
    }
    const std::uint64_t asked = outer.queries;
    const std::string text(host.input().text());
    for (std::size_t first = 0; first < answers.size(); first += 3) {
        host.seek(positions[first]);
        host.drop_before(positions.back()); // Must keep what is still to be replayed.
        REQUIRE(std::string(host.input().text()) + host.text_ahead() == text);
        for (std::size_t index = first; index < answers.size(); ++index) {
            REQUIRE(query(index) == answers[index]);
        }
    }
    CHECK(outer.queries == asked);
}

TEST_CASE("the history keeps within its memory, and what is left of it is right") {
    constexpr std::uint64_t budget = 1 << 20;
    const Scratch scratch;
    Rig rig({}, scratch.write("restless.s", polling_guest));
    RandomHost host;
    rig.machine->board().host = &host;
    debug::Debugger debugger(debug::make_inspector(*rig.machine), {.history_bytes = budget},
                             [](std::string_view /*text*/) {});
    const debug::History& history = debugger.history();
    debugger.run();
    while (history.now() < 1'500'000) {
        debugger.advance();
        REQUIRE(history.bytes() <= budget);
    }
    debugger.stop({});
    const Bytes state = rig.state();
    CHECK(history.start() > 0);
    debugger.step_back(unlimited);
    run_to_completion(debugger);
    CHECK(history.now() == history.start());
    debugger.go_to(history.present());
    run_to_completion(debugger);
    CHECK(rig.state() == state);
}

TEST_CASE("saved states share what they have in common, even when it moves") {
    std::mt19937 random(3);
    Bytes state(1 << 20);
    std::generate(state.begin(), state.end(), random);
    debug::StateStore store;
    const debug::StateStore::Handle first = store.add(state);
    const std::uint64_t alone = store.bytes();
    state.insert(state.begin() + 100, 4, 0);
    const debug::StateStore::Handle second = store.add(state);
    CHECK(store.bytes() < alone + alone / 20);

    store.release(first);
    Bytes read;
    debug::StateStore::read(second, read);
    CHECK((read == state));
    store.release(second);
    CHECK(store.bytes() == 0);
}

TEST_CASE("saved states read back, whatever was changed, added and released in between") {
    std::mt19937 random(4);
    Bytes state(1 << 17);
    std::generate_n(state.begin(), state.size() / 2, random);
    debug::StateStore store;
    std::vector<std::pair<debug::StateStore::Handle, Bytes>> kept;
    for (int round = 0; round < 60; ++round) {
        const auto at = state.begin() + random() % (state.size() - 4096);
        switch (random() % 3) {
        case 0: state.insert(at, random() % 1024 * 4, round); break;
        case 1: state.erase(at, at + random() % 1024 * 4); break;
        default: ++*at;
        }
        kept.emplace_back(store.add(state), state);
        const auto chosen = kept.end() - 1 - random() % std::min<std::size_t>(kept.size(), 3);
        Bytes read;
        debug::StateStore::read(chosen->first, read);
        REQUIRE((read == chosen->second));
        if (random() % 2 == 0) {
            store.release(chosen->first);
            kept.erase(chosen);
        }
    }
    CHECK(store.bytes() < kept.size() * state.size() / 3);
}

TEST_CASE("a change in the past becomes part of the history") {
    DebuggerFixture debugged({.machine = "sic1", .input = "3 4 5 2"}, firmware("sic1/multiply.sic"));
    debugged.command("continue");
    REQUIRE(debugged.rig.host->output() == "12\n10\n");
    debugged.command("goto 2");
    debugged.command("set @a = 7");
    debugged.command("continue");
    CHECK(debugged.command("output") == "28\n10\n");

    debugged.command("goto start");
    debugged.command("continue");
    CHECK(debugged.command("output") == "28\n10\n");
    CHECK(debugged.rig.host->output() == "12\n10\n28\n10\n");

    debugged.command("goto start");
    debugged.command("forget");
    debugged.command("input 2 2");
    debugged.command("continue");
    CHECK(debugged.command("output") == "4\n");
}

TEST_CASE("steps that are run again play no sound") {
    const Scratch scratch;
    const std::string program = scratch.write("notes.s", R"(
        main:   subleq  =69, 0x400
        1:      subleq  0x404, R3
                subleq  Z, Z, 1b
    )");
    // One instruction lasts for about thirty frames.
    const RigOptions options{
        "esi", {"clock_rate=10_000", "devices.sound={type: sound, at: 0x400, registers: [note, busy]}"}};
    SoundRig straight(
        options, load_program(registry(), load_description(registry(), "esi", options.overrides), program));
    SoundRig debugged(options, load_program(registry(), straight.machine().description(), program));
    debug::Shell shell(debug::make_inspector(debugged.machine()), {}, [](std::string_view) {});
    for (const char* line : {"step 100", "reverse-step 70", "step 30", "goto 5", "step 145"}) {
        shell.enter(line);
        while (shell.is_busy()) {
            shell.advance();
        }
    }
    straight.machine().run({150});
    CHECK(std::ranges::count(straight.frames(), AudioFrame{4096, 4096}) > 1500);
    CHECK((debugged.frames() == straight.frames()));
}

TEST_CASE("a fault can be fixed and run past") {
    const Scratch scratch;
    DebuggerFixture debugged({.machine = "xusto"}, scratch.write("zero.xs2", "80/[H\n"));
    CHECK_THAT(debugged.command("continue"), Catch::Contains("division by zero"));
    debugged.command("set top = 2");
    CHECK_THAT(debugged.command("continue"), Catch::Contains("halted"));
    CHECK(debugged.rig.host->output() == "4");
}

} // namespace minuend::test
