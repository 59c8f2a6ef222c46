#include "core/io/compression.hpp"
#include "core/words.hpp"
#include "machines/builder.hpp"
#include "machines/evochora/language/assembler.hpp"
#include "machines/loader.hpp"
#include "machines/soup/experiment.hpp"
#include "machines/state/replay_host.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/support/rig.hpp"

namespace minuend::fuzz {
namespace {

constexpr std::string_view block_separator = "<next block>";
constexpr BlockFormat fuzzed_snapshot{"snapshot", 1};
constexpr BlockFormat fuzzed_checkpoint{"soup checkpoint", 1};

/// Most of a saved state is blank memory, on which changes would be wasted. So in an input, this mark and two
/// bytes of count stand for more copies of the word before them.
constexpr std::string_view repeat_mark = "<more>";
constexpr std::size_t repeated_bytes = 8;

std::string squeezed(std::string_view bytes) {
    std::string input;
    for (std::size_t at = 0; at < bytes.size();) {
        std::size_t copies = 0;
        while (at >= repeated_bytes && copies < 0xFFFF &&
               bytes.substr(at + copies * repeated_bytes)
                   .starts_with(bytes.substr(at - repeated_bytes, repeated_bytes))) {
            ++copies;
        }
        if (copies < 8) {
            input += bytes[at++];
            continue;
        }
        input.append(repeat_mark).append({static_cast<char>(copies), static_cast<char>(copies >> 8)});
        at += copies * repeated_bytes;
    }
    return input;
}

Bytes stretched(std::string_view input) {
    constexpr std::size_t most_bytes = 2 << 20;
    Bytes bytes;
    while (!input.empty() && bytes.size() < most_bytes) {
        if (bytes.size() < repeated_bytes || input.size() < repeat_mark.size() + 2 ||
            !input.starts_with(repeat_mark)) {
            bytes.push_back(input[0]);
            input.remove_prefix(1);
            continue;
        }
        const std::size_t first = bytes.size() - repeated_bytes;
        bytes.resize(bytes.size() +
                     repeated_bytes * load_word(bytes_of(input.substr(repeat_mark.size(), 2)).data(), 2));
        for (std::size_t done = repeated_bytes; first + done < bytes.size(); done *= 2) {
            std::copy_n(&bytes[first], std::min(done, bytes.size() - first - done), &bytes[first + done]);
        }
        input.remove_prefix(repeat_mark.size() + 2);
    }
    return bytes;
}

/// Mutation cannot produce valid checksums, so an input holds the contents of blocks, and is packed here. An
/// input that starts with a file's signature is used unchanged.
Bytes packed_as(const BlockFormat& format, std::string_view input) {
    if (input.starts_with("minuend ")) {
        return bytes_of(input);
    }
    Bytes file = format.header();
    while (!input.empty()) {
        const std::string_view part = input.substr(0, input.find(block_separator));
        Bytes block = stretched(part);
        append_block(file, [&](Archive& archive) { archive.raw(block); });
        input.remove_prefix(std::min(part.size() + block_separator.size(), input.size()));
    }
    return file;
}

template <typename... Fields>
std::string saved(Fields... fields) {
    Bytes bytes;
    Archive::saving(bytes)(fields...);
    return squeezed(as_text(bytes));
}

/// An organism that uses its stacks, calls a procedure and forks.
Program busy_organism() {
    return evochora::assemble(
        {source_of("SETV %DR0 0|1\nSETI %DR1 DATA:99\nFORK %DR0 %DR1 %DR0\nCALL P .WITH %DR1\n"
                   ".PROC P WITH A\nPUSH %DR0\nPOKI A 0|2\nCALL P .WITH A\n.ENDP")},
        evochora::Torus({40, 3}));
}

/// One of each kind of machine, a little way into a run.
std::vector<Snapshot> sample_snapshots() {
    std::vector<Snapshot> snapshots;
    const auto take = [&](const test::RigOptions& options, const auto& program) {
        test::Rig rig(options, program);
        rig.run(20);
        snapshots.push_back(take_snapshot(*rig.machine));
    };
    // A small memory that is not all zero is saved whole.
    take({.machine = "esi",
          .overrides = {"devices.ram.size=1KiB", "devices.screen=null", "devices.timer.period=9"}},
         Program{.image = bytes_of(saved(std::array<std::uint32_t, 9>{0, 0, 12, 8, 32, 24, 28, 28, 12}))});
    take({.machine = "sic1", .input = "1 2"}, std::string("builtin:firmware/sic1/negate.sic"));
    take({.machine = "rsubleq4"}, Program{.image = Bytes(32, 4)});
    take({.machine = "xusto", .overrides = {"cpu.stack_limit=999"}, .input = "27\n"},
         std::string("builtin:firmware/xusto/collatz.xs2"));
    take({.machine = "evochora-life",
          .overrides = {"devices.world.shape=[40, 3]", "devices.world.solar.area=99"}},
         busy_organism());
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
    seeds.emplace_back(as_text(packed_as(fuzzed_snapshot, seeds.at(1))));
    return seeds;
}

void fuzz_recording(const std::string& input) {
    const Recording recording = decode_recording(packed_as(Recording::format, input), "input");
    ScriptedHost outer;
    ReplayHost host(recording, outer);
    const auto machine =
        build_machine(test::registry(), description_of(test::registry(), recording.start.metadata()), host);
    recording.start.restore(*machine);
    exercise(*machine);
    host.skip_ahead();
}

std::vector<std::string> recording_seeds() {
    HostEvents events{.clock = {{0, 1000}, {150, 2000}}};
    events.channels.fill({{21, '7'}, {30, ' '}, {40, HostEvents::now_ended}});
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
    soup::Experiment(soup::decode_checkpoint(file, "input"), {}, {}, {}).advance();
}

std::vector<std::string> checkpoint_seeds() {
    const Bytes soup(4 * soup::program_bytes, 7);
    const soup::SoupConfig config{.programs = 4, .order = soup::Order::pattern, .pattern = {{0, 1}, {3, 2}}};
    const Bytes file = soup::encode_checkpoint({.config = config, .history = {{}}, .state = {.bytes = soup}});
    std::string contents;
    BlockReader(fuzzed_checkpoint, file, "seed").read([&](Archive& archive) {
        for (std::uint8_t byte = 0; archive.has_more(); contents += static_cast<char>(byte)) {
            archive(byte);
        }
    });
    return {contents, std::string(as_text(file)),
            saved(std::array<std::uint64_t, 3>{1, 4, 0}).append(as_text(soup))};
}

auto evochora_image_target() {
    return [description = load_description(test::registry(), "evochora", {"devices.world.shape=[40, 3]"})](
               const std::string& input) {
        const Program program{.name = "input", .image = bytes_of(input)};
        find_named(test::registry().languages, "evochora")->disassemble(program, description);
        ScriptedHost host;
        const auto machine = build_machine(test::registry(), description, host);
        machine->load(program);
        exercise(*machine);
    };
}

void fuzz_compressed(const std::string& input) {
    const Bytes packed = bytes_of(input);
    if (const std::optional<Compression> compression = compression_of(packed)) {
        decompress(packed, *compression, 1 << 16);
    }
}

std::vector<std::string> compressed_seeds() {
    using namespace std::string_literals;
    // The second is gzip's file for no data.
    return {std::string(as_text(compress_zstd(Bytes(99, 7)))),
            "\x1F\x8B\x08\0\0\0\0\0\0\3\3\0\0\0\0\0\0\0\0\0"s};
}

} // namespace

std::vector<Target> binary_targets() {
    return {
        {"snapshot", fuzz_snapshot, snapshot_seeds},
        {"recording", fuzz_recording, recording_seeds},
        {"checkpoint", fuzz_checkpoint, checkpoint_seeds},
        {"evochora-image", evochora_image_target(),
         [] { return std::vector{std::string(as_text(busy_organism().image))}; }},
        {"compressed", fuzz_compressed, compressed_seeds},
    };
}

} // namespace minuend::fuzz
