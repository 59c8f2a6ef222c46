#include "machines/builder.hpp"
#include "machines/loader.hpp"
#include "machines/program_loader.hpp"
#include "machines/replay_host.hpp"
#include "machines/tape/experiment.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/support/rig.hpp"

namespace minuend::fuzz {
namespace {

constexpr std::string_view block_separator = "<next block>";
constexpr BlockFormat fuzzed_snapshot{"snapshot", 1};
constexpr BlockFormat fuzzed_checkpoint{"soup checkpoint", 1};

/// No fuzzer gets past a checksum, so an input is the contents of blocks, and is packed here. One that
/// starts like a file is taken as it is.
Bytes packed_as(const BlockFormat& format, std::string_view input) {
    if (input.starts_with("minuend ")) {
        return bytes_of(input);
    }
    Bytes file = format.header();
    while (!input.empty()) {
        Bytes block = bytes_of(input.substr(0, input.find(block_separator)));
        append_block(file, [&](Archive& archive) { archive.raw(block); });
        input.remove_prefix(std::min(block.size() + block_separator.size(), input.size()));
    }
    return file;
}

std::string text_of(const Bytes& bytes) {
    return {bytes.begin(), bytes.end()};
}

template <typename... Fields>
std::string saved(Fields... fields) {
    Bytes bytes;
    Archive::saving(bytes)(fields...);
    return text_of(bytes);
}

/// One of each kind of machine, a little way into a run.
std::vector<Snapshot> sample_snapshots() {
    std::vector<Snapshot> snapshots;
    const auto take = [&](const test::RigOptions& options, const auto& program) {
        test::Rig rig(options, program);
        rig.run(100);
        snapshots.push_back(take_snapshot(*rig.machine));
    };
    take({.machine = "esi", .overrides = {"devices.ram.size=64KiB"}},
         std::string("builtin:firmware/esi/hello.s"));
    take({.machine = "sic1", .input = "1 2"}, std::string("builtin:firmware/sic1/negate.sic"));
    take({.machine = "rsubleq4"}, Program{.image = Bytes(32, 4)});
    take({.machine = "xusto"}, std::string("builtin:firmware/xusto/collatz.xs2"));
    take({.machine = "evochora", .overrides = {"devices.world.shape=[40, 30]"}},
         std::string("builtin:firmware/evochora/spiral.evo"));
    return snapshots;
}

void restore_and_run(const Snapshot& snapshot, Host& host) {
    const auto machine = build_machine(test::registry(), description_of(test::registry(), snapshot), host);
    restore_snapshot(*machine, snapshot);
    exercise(*machine);
}

void fuzz_snapshot(const std::string& input) {
    ScriptedHost host("1");
    restore_and_run(decode_snapshot(packed_as(fuzzed_snapshot, input), "input"), host);
}

std::vector<std::string> snapshot_seeds() {
    std::vector<std::string> seeds;
    for (const Snapshot& snapshot : sample_snapshots()) {
        seeds.push_back(saved(snapshot));
    }
    seeds.push_back(text_of(packed_as(fuzzed_snapshot, seeds.at(1))));
    return seeds;
}

void fuzz_recording(const std::string& input) {
    const Recording recording = decode_recording(packed_as(Recording::format, input), "input");
    ScriptedHost outer;
    ReplayHost host(recording, outer);
    restore_and_run(recording.start, host);
    host.skip_ahead();
}

std::vector<std::string> recording_seeds() {
    HostEvents events{.clock = {{0, 1000}, {150, 2000}}};
    events.channels.fill({{101, '7'}, {110, ' '}, {120, HostEvents::now_ended}});
    std::vector<std::string> seeds;
    for (const Snapshot& snapshot : sample_snapshots()) {
        seeds.push_back(saved(snapshot, RunMark{}) + std::string(block_separator) +
                        saved(events, RunMark{{200, 900}}));
    }
    return seeds;
}

void fuzz_checkpoint(const std::string& input) {
    // cubff's checkpoints have no signature, and start with a small number.
    const Bytes file = input.starts_with('\1') ? bytes_of(input) : packed_as(fuzzed_checkpoint, input);
    tape::Experiment(tape::decode_checkpoint(file, "input"), {}, {}, {}).advance();
}

std::vector<std::string> checkpoint_seeds() {
    const Bytes soup(4 * tape::program_bytes, 7);
    const tape::Recipe recipe{.programs = 4, .order = tape::Order::pattern, .pattern = {{0, 1}, {3, 2}}};
    const Bytes file = tape::encode_checkpoint({.recipe = recipe, .history = {{}}, .state = {.bytes = soup}});
    std::string contents;
    BlockReader(fuzzed_checkpoint, file, "seed").read([&](Archive& archive) {
        for (std::uint8_t byte = 0; archive.has_more(); contents += static_cast<char>(byte)) {
            archive(byte);
        }
    });
    return {contents, text_of(file), saved(std::array<std::uint64_t, 3>{1, 4, 0}) + text_of(soup)};
}

void fuzz_evochora_image(const std::string& input) {
    const Program program{.name = "input", .image = bytes_of(input)};
    const test::Rig rig({.machine = "evochora"}, program);
    find_named(test::registry().languages, "evochora")->disassemble(program, rig.machine->description());
    exercise(*rig.machine);
}

std::vector<std::string> evochora_image_seeds() {
    const Description description = load_description(test::registry(), "evochora");
    return {
        text_of(load_program(test::registry(), description, "builtin:firmware/evochora/spiral.evo").image)};
}

} // namespace

std::vector<Target> binary_targets() {
    return {
        {"snapshot", fuzz_snapshot, snapshot_seeds},
        {"recording", fuzz_recording, recording_seeds},
        {"checkpoint", fuzz_checkpoint, checkpoint_seeds},
        {"evochora-image", fuzz_evochora_image, evochora_image_seeds},
    };
}

} // namespace minuend::fuzz
