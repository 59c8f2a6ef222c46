#include "core/io/compression.hpp"
#include "core/io/input_log.hpp"
#include "machines/builder.hpp"
#include "machines/loader.hpp"
#include "machines/program/firmware.hpp"
#include "machines/program_loader.hpp"
#include "machines/state/recording_host.hpp"
#include "machines/state/replay_host.hpp"
#include "tests/support/echo_guest.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/rig.hpp"

#include <catch2/catch.hpp>
#include <random>
#include <set>

using namespace minuend;

namespace {

constexpr std::string_view some_input = "12\n3 45\n6\n78 9\n10\n0\n";

/// A built-in machine with its example, assembled once.
struct Subject {
    /// "echo" stands for the echoing guest on ESI.
    explicit Subject(const std::string& machine)
        : description(load_description(test::registry(), machine == "echo" ? "esi" : machine)) {
        if (machine == "echo") {
            const std::string image = test::echo_guest();
            program.image = {image.begin(), image.end()};
            return;
        }
        const std::optional<Firmware> example = example_for(machine);
        REQUIRE(example);
        program = load_program(test::registry(), description, example.value_or(Firmware{}).path);
    }

    std::unique_ptr<Machine> boot(Host& host, const std::string& engine = {}) const {
        std::unique_ptr<Machine> machine = build_machine(test::registry(), description, host, 5);
        machine->load(program);
        choose_engine(test::registry(), *machine, engine);
        return machine;
    }

    Description description;
    Program program;
};

std::unique_ptr<Machine> revive(const Snapshot& snapshot, Host& host, const std::string& engine = {}) {
    std::unique_ptr<Machine> machine =
        build_machine(test::registry(), description_of(test::registry(), snapshot), host);
    restore_snapshot(*machine, snapshot);
    choose_engine(test::registry(), *machine, engine);
    return machine;
}

/// Delivers input and advances its clock irregularly, as a real host does.
class IrregularHost : public ScriptedHost {
public:
    explicit IrregularHost(unsigned seed) : ScriptedHost(std::string(some_input)), random_(seed) {}

    Input read(Channel channel, const Counters& at) override {
        return random_() % 3 == 0 ? ScriptedHost::read(channel, at) : Input{Input::Status::pending};
    }
    std::chrono::nanoseconds now(const Counters& /*at*/) override {
        return time_ += std::chrono::microseconds(random_() % 700);
    }
    bool rest(std::chrono::nanoseconds /*duration*/) override { return true; }

private:
    std::mt19937 random_;
    std::chrono::nanoseconds time_ = std::chrono::hours(500'000);
};

void record_run(const Subject& subject, Host& live, const std::string& path, std::uint64_t instructions) {
    RecordingHost recorder(live);
    const std::unique_ptr<Machine> machine = subject.boot(recorder);
    recorder.start(path, metadata_of(*machine), *machine);
    Stop stop = Stop::limit;
    while (machine->counters().instructions < instructions && stop != Stop::halted && stop != Stop::input &&
           stop != Stop::fault) {
        stop = machine->run({std::min(instructions, machine->counters().instructions + instructions / 5)});
        recorder.mark(machine->counters(), stop, true);
    }
    recorder.finish(*machine, stop);
}

bool replays_exactly(const Recording& recording, ScriptedHost& outer, const std::string& engine = {}) {
    ReplayHost host(recording, outer);
    const std::unique_ptr<Machine> machine =
        build_machine(test::registry(), description_of(test::registry(), recording.start.metadata()), host);
    recording.start.restore(*machine);
    choose_engine(test::registry(), *machine, engine);
    Stop stop = Stop::resting;
    while (stop == Stop::resting || (stop == Stop::waiting && host.skip_ahead())) {
        stop = machine->run(recording.limits());
        host.check();
    }
    return recording.agrees_with(*machine);
}

} // namespace

TEST_CASE("a run that is saved and restored on other engines ends as an unbroken one") {
    const std::string name = GENERATE(from_range(builtin_description_names()));
    CAPTURE(name);
    const Subject subject(name);
    const Limits limits{400'000};
    ScriptedHost unbroken_host{std::string(some_input)};
    const std::unique_ptr<Machine> unbroken = subject.boot(unbroken_host);
    const Stop ending = unbroken->run(limits);
    const std::vector<std::string> engines = engines_for(test::registry(), *unbroken);
    REQUIRE(unbroken->counters().instructions > 0);

    std::mt19937_64 random(7);
    std::vector<std::uint64_t> breaks(6);
    for (std::uint64_t& cycle : breaks) {
        cycle = random() % unbroken->counters().cycles >> random() % 3 * 4;
    }
    std::ranges::sort(breaks);

    ScriptedHost host{std::string(some_input)};
    std::unique_ptr<Machine> machine = subject.boot(host, engines.back());
    for (std::size_t i = 0; i < breaks.size(); ++i) {
        machine->run({limits.instructions, breaks[i]});
        const Snapshot snapshot = decode_snapshot(encode_snapshot(take_snapshot(*machine)), "snapshot");
        machine = revive(snapshot, host, engines[i % engines.size()]);
        REQUIRE((save_state(*machine) == snapshot.state));
    }
    CHECK(machine->run(limits) == ending);
    CHECK(machine->counters() == unbroken->counters());
    CHECK((save_state(*machine) == save_state(*unbroken)));
    CHECK(host.output() == unbroken_host.output());
    CHECK(machine->program().symbols.all().size() == subject.program.symbols.all().size());
}

TEST_CASE("a run with irregular input and time replays exactly on every engine") {
    const std::string name = GENERATE(as<std::string>(), "echo", from_range(builtin_description_names()));
    const Subject subject(name);
    const test::Scratch scratch;
    IrregularHost live(3);
    record_run(subject, live, scratch.path("run"), 50'000);
    const Recording recording = read_recording(scratch.path("run"));
    REQUIRE(recording.end.has_checksum);

    for (const std::string& engine : engines_for(test::registry(), *subject.boot(live))) {
        CAPTURE(name, engine);
        ScriptedHost outer;
        CHECK(replays_exactly(recording, outer, engine));
        CHECK(outer.output() == live.output());
    }
}

TEST_CASE("a recording that is cut anywhere replays as far as it goes, and a changed one does not") {
    const test::Scratch scratch;
    IrregularHost live(4);
    record_run(Subject("echo"), live, scratch.path("run"), 500);
    const Bytes file = read_file(scratch.path("run"), unlimited);

    std::set<std::uint64_t> ends;
    for (std::size_t size = file.size(); !ends.contains(0); size -= 13) {
        const Recording recording = decode_recording({file.data(), size}, "run");
        if (ends.insert(recording.end.counters.instructions).second) {
            ScriptedHost outer;
            CHECK(replays_exactly(recording, outer));
            CHECK(live.output().starts_with(outer.output()));
        }
    }
    CHECK(ends.size() == 6);

    Recording altered = decode_recording(file, "run");
    Bytes events = Recording::format.header();
    HostEvents block;
    RunMark mark;
    while (altered.events.try_read([&](Archive& archive) { archive(block, mark); })) {
    }
    block.clock.at(1).value += 1;
    append_block(events, [&](Archive& archive) { archive(block, mark); });
    altered.events = BlockReader(Recording::format, events, "events");
    ScriptedHost outer;
    CHECK_FALSE(replays_exactly(altered, outer));

    Bytes damaged = file;
    damaged[file.size() - 200] ^= 1;
    CHECK_THROWS_WITH(decode_recording(damaged, "run"), Catch::Contains("'run' is damaged"));
}

TEST_CASE("readings of the clock within one instruction replay in their order") {
    const test::Scratch scratch;
    IrregularHost live(5);
    RecordingHost recorder(live);
    recorder.start(scratch.path("run"), {}, *Subject("echo").boot(recorder));
    std::vector<std::chrono::nanoseconds> readings;
    for (std::uint64_t call = 0; call < 200; ++call) {
        readings.push_back(recorder.now({call / 5}));
    }
    recorder.mark({40}, Stop::limit);

    const Recording recording = read_recording(scratch.path("run"));
    ReplayHost replay(recording, live);
    for (std::uint64_t call = 0; call < 200; ++call) {
        REQUIRE(replay.now({call / 5}) == readings[call]);
    }
}

TEST_CASE("a replay reads its recording no further than it has got, and reports damage there") {
    const test::Scratch scratch;
    ScriptedHost outer;
    RecordingHost(outer).start(scratch.path("run"), {}, *Subject("echo").boot(outer));
    Bytes file = read_file(scratch.path("run"), unlimited);
    // Block N has the byte N, at instruction 10 N. Later versions may add fields, such as this noise.
    std::mt19937 random(1);
    Bytes noise(100'000);
    std::ranges::generate(noise, random);
    for (std::uint8_t number = 1; number <= 20; ++number) {
        HostEvents events;
        events.channels[0] = {{10U * number, number}};
        RunMark mark{{10U * number + 5}};
        append_block(file, [&](Archive& archive) { archive(events, mark, noise); });
        file.back() ^= number == 15 ? 1 : 0;
    }

    const Recording recording = decode_recording(file, "run");
    CHECK(recording.limits().instructions == 205);
    ReplayHost replay(recording, outer);
    for (std::uint8_t number = 1; number < 15; ++number) {
        CHECK(replay.read(Channel::keys, {10U * number}).status == Input::Status::pending);
        CHECK(replay.read(Channel::bytes, {10U * number - 1}).status == Input::Status::pending);
        CHECK(replay.read(Channel::bytes, {10U * number}).value == number);
    }
    CHECK_NOTHROW(replay.check());
    CHECK(replay.read(Channel::bytes, {150}).status == Input::Status::pending);
    CHECK_THROWS_WITH(replay.check(), Catch::Contains("'run' is damaged"));
}

TEST_CASE("a snapshot that goes straight to its file and back is the same as one that is held") {
    const std::string name = GENERATE("echo", "sic1", "xusto", "evochora");
    ScriptedHost host{std::string(some_input)};
    const Subject subject(name);
    const std::unique_ptr<Machine> machine = subject.boot(host);
    machine->run({200});
    const test::Scratch scratch;
    write_snapshot(scratch.path("s"), metadata_of(*machine), *machine);
    const Bytes state = save_state(*machine);
    CHECK((read_snapshot(scratch.path("s")).state == state));
    CHECK(state_checksum(*machine) == checksum(state));

    const std::unique_ptr<Machine> restored = build_machine(test::registry(), subject.description, host);
    StoredSnapshot::open(scratch.path("s")).restore(*restored);
    CHECK((save_state(*restored) == state));
    CHECK(restored->program().symbols.all().size() == subject.program.symbols.all().size());
}

TEST_CASE("a saved description cannot have another file read") {
    const test::Scratch scratch;
    const std::string other = scratch.write("other.evo", "private: [words");
    InputLog log;
    CHECK_THROWS_WITH(description_of(test::registry(), {.description = "extends: " + other}),
                      Catch::Contains("needs no other file") && !Catch::Contains("private"));
    const Snapshot placing{
        load_description(test::registry(), "evochora", {"cpu.programs.a={file: " + other + "}"}).yaml};
    CHECK_NOTHROW(description_of(test::registry(), placing));
    CHECK_THROWS_WITH(description_for_new_program(test::registry(), placing, {}),
                      Catch::Contains("other files"));
    CHECK(log.paths().empty());
}

TEST_CASE("an ESI snapshot's size follows the memory that was touched") {
    ScriptedHost host("!");
    const std::unique_ptr<Machine> machine = Subject("echo").boot(host);
    machine->run({1000});
    CHECK(save_state(*machine).size() < 16'000);
    CHECK(encode_snapshot(take_snapshot(*machine)).size() < 2000);
}

TEST_CASE("the samples of each released format still open") {
    const std::string name = GENERATE("esi", "sic1", "xusto", "evochora");
    CAPTURE(name);
    // Each was saved after 20 instructions, and its recording goes on from there.
    const Snapshot snapshot = read_snapshot(test::source_path("tests/samples/" + name + "-1.snapshot"));
    ScriptedHost host;
    const std::unique_ptr<Machine> machine = revive(snapshot, host);
    CHECK(machine->description().name == name);
    CHECK(machine->counters().instructions == 20);

    const Recording recording = read_recording(test::source_path("tests/samples/" + name + "-1.recording"));
    CHECK(recording.end.counters.instructions > 20);
    CHECK(replays_exactly(recording, host));
}

TEST_CASE("a released snapshot opens although its CPU ignores some of its devices") {
    // Each has a timer and a RAM that no program can reach, and the world has wait states.
    const std::string name = GENERATE("xusto", "evochora");
    const Snapshot snapshot =
        read_snapshot(test::source_path("tests/samples/" + name + "-ignored-devices-1.snapshot"));
    ScriptedHost host;
    const std::unique_ptr<Machine> machine = revive(snapshot, host, GENERATE("cycle", "interp"));
    CHECK(machine->run({.cycles = 100}) == Stop::limit);
    CHECK(machine->counters() == Counters{100, 100});
}
