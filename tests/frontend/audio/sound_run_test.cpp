#include "core/host.hpp"
#include "tests/frontend/run/run_folder.hpp"
#include "tests/machines/esi/compiler/c_programs.hpp"
#include "tests/support/rig.hpp"

#include <csignal>
#include <filesystem>
#include <fmt/core.h>
#include <map>
#include <sstream>

using namespace minuend;
using namespace minuend::test;
using Catch::Contains;

namespace {

using Arguments = std::vector<std::string>;

Arguments joined(Arguments first, const Arguments& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

constexpr std::size_t wav_header_size = 44;

/// A folder with guests that make sounds, and sox to measure them with.
struct SoundFolder : RunFolder {
    SoundFolder() {
        // 0.3 s of 1,000 Hz from the ring, on the left only. It halts once that has been played.
        write("ring.s", R"(
            .include "lib/macros.s"
            .data
            ring:
            .rept 300
                .word 8000, 8000, 8000, 8000, 0xE0C0, 0xE0C0, 0xE0C0, 0xE0C0
            .endr
            .text
            main:   subleq =8000, 0x11C
                    subleq =2400, 0x114
                    subleq ZERO, 0x118
                    li     R3, ring
                    clr    R4
            1:      inc    R4
                    addi   R3, -4
                    bgtz   R3, 1b
                    subleq R4, 0x110
                    subleq =2400, 0x118
            2:      mov    R3, 0x120
                    blt    R3, =2400, 2b
                    halt
        )");
        // 0.4 s of 440 Hz from the OPL3. It halts at once, with the key's release still queued.
        write("opl3.s", R"(
            .include "lib/macros.s"
            .text
            main:
            .irp command, 0x2321, 0x63F0, 0x830F, 0xA044, 0xB032, 400 << 17 | 0xB012
                    subleq =\command, 0x10C
            .endr
                    halt
        )");
        // On subleq16: 0.5 s of note 69, and then it waits for a byte and halts.
        write("note.dec", "12 1001 3  13 1000 6  -1 14 9  14 14 -1  50 69 0");
    }

    static Arguments beeper() { return {"note.dec", "--set", "devices.sound={type: sound, at: 1000}"}; }
    /// Slow enough for `cycle` and `rtl` to get through the tone.
    static Arguments slow_card(const std::string& program) {
        return {program,   "-m",      "esi-sound", "--set", "clock_rate=200_000",
                "--clock", "virtual", "--headless"};
    }
    /// SDL then writes what it plays to `speaker.raw`, at the pace of a real device.
    static ProcessOptions disk_speaker() {
        return {.environment = {"SDL_AUDIODRIVER=disk", "SDL_DISKAUDIOFILE=speaker.raw"}};
    }

    /// Runs with `--audio out.wav`, and returns the file.
    std::string record(const Arguments& arguments, int status = 0) const {
        const Outcome outcome = run(joined(arguments, {"--mute", "--audio", "out.wav"}));
        INFO(outcome.err);
        REQUIRE(outcome.status == status);
        return read("out.wav");
    }

    /// What sox reports of one channel of a file, without the silence at its ends.
    std::string sox(const std::string& file, const std::string& channel, const Arguments& effects) const {
        Arguments command{"sox"};
        if (file.ends_with(".raw")) {
            command = {"sox", "-r", "48000", "-e", "signed", "-b", "16", "-c", "2"};
        }
        const Arguments trim{"silence", "1", "1", "1%", "reverse"};
        command =
            joined(joined(joined(command, {file, "-n", "remix", channel}), joined(trim, trim)), effects);
        const Outcome outcome = run_process(command, {.folder = folder()});
        INFO(outcome.err);
        REQUIRE(outcome.status == 0);
        CHECK_THAT(outcome.err, !Contains("WARN wav"));
        return outcome.err;
    }

    double seconds(const std::string& file, const std::string& channel = "1") const {
        const std::string report = sox(file, channel, {"stat"});
        return std::stod(report.substr(report.find(':', report.find("Length")) + 1));
    }

    /// The strongest frequency, to within 1 Hz.
    double pitch(const std::string& file, const Arguments& part = {}) const {
        std::istringstream lines(sox(file, "1", joined(part, {"rate", "4096", "stat", "-freq"})));
        std::map<double, double> powers;
        for (double hertz = 0, power = 0; lines >> hertz >> power;) {
            powers[hertz] += power;
        }
        REQUIRE_FALSE(powers.empty());
        return std::ranges::max_element(powers, {}, [](const auto& entry) { return entry.second; })->first;
    }

    /// Whether the header gives the file's true length.
    bool has_valid_header() const {
        const Outcome frames = run_process({"sox", "--info", "-s", "out.wav"}, {.folder = folder()});
        return frames.status == 0 && std::stoull(frames.out) * 4 + wav_header_size == read("out.wav").size();
    }
};

Arguments run_engines() {
    const Outcome rtl = run_minuend({"run", "esi/hello", "--engine", "rtl"});
    return joined(library_engines(), rtl.status == 0 ? Arguments{"rtl"} : Arguments{});
}

void check_tone_on_every_engine(const SoundFolder& folder, const std::string& program, double hertz,
                                double seconds) {
    const std::string expected = folder.record(SoundFolder::slow_card(program));
    CHECK(folder.has_valid_header());
    CHECK(folder.pitch("out.wav") == Approx(hertz).margin(1));
    CHECK(folder.seconds("out.wav") == Approx(seconds).margin(0.002));
    for (const std::string& engine : run_engines()) {
        INFO(engine);
        CHECK((folder.record(joined(SoundFolder::slow_card(program), {"--engine", engine})) == expected));
    }
}

} // namespace

TEST_CASE("a tone from the ring has the right pitch, length and side, and is the same on every engine") {
    const SoundFolder folder;
    check_tone_on_every_engine(folder, "ring.s", 1000, 0.3);
    CHECK(folder.seconds("out.wav", "2") == 0);
}

TEST_CASE("a tone from the OPL3 has the right pitch and length, and is the same on every engine", "[opl3]") {
    check_tone_on_every_engine(SoundFolder(), "opl3.s", 440, 0.4);
}

TEST_CASE("under the host clock, a tone has its real length whatever the guest's speed") {
    const SoundFolder folder;
    const auto start = std::chrono::steady_clock::now();
    folder.record(
        {"ring.s", "-m", "esi-sound", "--set", GENERATE("clock_rate=1", "clock_rate=1_000_000_000_000")});
    CHECK(std::chrono::steady_clock::now() - start >= std::chrono::milliseconds(300));
    CHECK(folder.seconds("out.wav") == Approx(0.3).margin(0.002));
}

TEST_CASE("a SIC-1 plays a scale") {
    const SoundFolder folder;
    folder.record({source_path("examples/sound/scale.sic"), "--set",
                   "devices.sound={type: sound, at: 252, registers: [note]}"});
    CHECK(folder.seconds("out.wav") == Approx(0.8).margin(0.002));
    CHECK(folder.pitch("out.wav", {"trim", "0", "0.1"}) == Approx(262).margin(2));
    CHECK(folder.pitch("out.wav", {"trim", "0.7"}) == Approx(523).margin(2));
}

TEST_CASE("a restored run continues with the same samples", "[opl3]") {
    const SoundFolder folder;
    // Unlike opl3.s, this guest is still running while its tones play.
    std::string both = folder.read("ring.s");
    both.insert(both.find("subleq =8000"), R"(
        .irp command, 0x2321, 0x63F0, 0x830F, 0xA044, 0xB032, 200 << 17 | 0xB012
                subleq =\command, 0x10C
        .endr
    )");
    folder.write("both.s", both);
    const std::string whole = folder.record(SoundFolder::slow_card("both.s"));
    const std::string first = folder.record(
        joined(SoundFolder::slow_card("both.s"), {"--max-cycles", "45001", "--save", "half.snapshot"}));
    const std::string second = folder.record({"--restore", "half.snapshot", "--headless"});
    CHECK(second.size() > whole.size() / 4);
    CHECK((first.substr(wav_header_size) + second.substr(wav_header_size) == whole.substr(wav_header_size)));

    // The host's time is far from the snapshot's, and still no sample is lost.
    const std::string later = folder.record({"--restore", "half.snapshot", "--headless", "--clock", "host"});
    CHECK((later.substr(wav_header_size, second.size() / 2) ==
           second.substr(wav_header_size, second.size() / 2)));
}

TEST_CASE("a released snapshot plays the rest of its tone", "[opl3]") {
    const SoundFolder folder;
    folder.record({"--restore", source_path("tests/samples/esi-sound-1.snapshot"), "--max-cycles", "50_000"});
    CHECK(folder.pitch("out.wav") == Approx(440).margin(1));
    CHECK(folder.seconds("out.wav") == Approx(0.397).margin(0.002));
}

TEST_CASE("a recording made under the host clock replays with the same sound") {
    const SoundFolder folder;
    const std::string live = folder.record({"ring.s", "-m", "esi-sound", "--record", "run.rec"});
    CHECK(folder.seconds("out.wav") == Approx(0.3).margin(0.002));
    CHECK((folder.record({"--replay", "run.rec"}).substr(wav_header_size, live.size() / 2) ==
           live.substr(wav_header_size, live.size() / 2)));
    CHECK(folder.seconds("out.wav") == Approx(0.3).margin(0.002));
}

TEST_CASE("a note is heard while the guest waits for input, and Ctrl-C leaves a valid file", "[threads]") {
    const SoundFolder folder;
    Process process =
        folder.start(joined(SoundFolder::beeper(), {"--audio", "out.wav"}), SoundFolder::disk_speaker());
    const auto heard_frames = [&] {
        const std::string played = file_exists(folder.path("speaker.raw")) ? folder.read("speaker.raw") : "";
        return played.size() - std::ranges::count(played, '\0');
    };
    // A busy host may drop some of the note.
    REQUIRE(eventually([&] { return heard_frames() > 48'000 / 10 * 3; }));
    const std::uintmax_t so_far = std::filesystem::file_size(folder.path("speaker.raw"));
    REQUIRE(eventually(
        [&] { return std::filesystem::file_size(folder.path("speaker.raw")) > so_far + 48'000 * 3; }));
    process.signal(SIGINT);
    CHECK(process.wait().status == 130);
    CHECK(folder.pitch("speaker.raw") == Approx(440).margin(5));
    CHECK(folder.has_valid_header());
    CHECK(folder.pitch("out.wav") == Approx(440).margin(1));
    CHECK(folder.seconds("out.wav") == Approx(0.5).margin(0.002));
}

TEST_CASE("a run waits for the speaker to play what a halted guest has queued", "[threads]") {
    const SoundFolder folder;
    const auto start = std::chrono::steady_clock::now();
    const Outcome outcome = folder.run(SoundFolder::beeper(), SoundFolder::disk_speaker());
    CHECK(std::chrono::steady_clock::now() - start >= std::chrono::milliseconds(500));
    CHECK(outcome.status == 0);
    CHECK(outcome.err.empty());
    CHECK(folder.pitch("speaker.raw") == Approx(440).margin(5));
}

TEST_CASE("a missing audio device is a note, and only once there is something to hear") {
    const SoundFolder folder;
    const ProcessOptions no_device{.environment = {"SDL_AUDIODRIVER=none"}};
    const Outcome outcome = folder.run(joined(SoundFolder::beeper(), {"--audio", "out.wav"}), no_device);
    CHECK(outcome.status == 0);
    CHECK_THAT(outcome.err,
               Catch::Matches("minuend: there is no audio device, so no sound is played \\(.*\\)\n"));
    CHECK(folder.seconds("out.wav") == Approx(0.5).margin(0.002));
    CHECK(folder.run(joined(SoundFolder::beeper(), {"-q"}), no_device).err.empty());
    CHECK(folder.run({"esi/hello", "-m", "esi-sound"}, no_device).err.empty());
}

TEST_CASE("a fault leaves a valid WAV file") {
    const SoundFolder folder;
    std::string source = folder.read("ring.s");
    folder.write("fault.s", source.replace(source.rfind("halt"), 4, "subleq 0x7FFFFFF0, Z"));
    folder.record(SoundFolder::slow_card("fault.s"), 3);
    CHECK(folder.has_valid_header());
    CHECK(folder.seconds("out.wav") == Approx(0.3).margin(0.002));
}

TEST_CASE("the --audio flag refuses what it cannot do") {
    const SoundFolder folder;
    const auto [arguments, cause] = GENERATE(table<Arguments, std::string>({
        {{"esi/hello", "--audio", "out.wav"}, "--audio: esi has no sound device"},
        {{"ring.s", "-m", "esi-sound", "--audio", "ring.s"}, "the program"},
        {{"ring.s", "-m", "esi-sound", "--audio", "missing/out.wav"}, "cannot write 'missing/out.wav'"},
        {{"ring.s", "-m", "esi-sound", "--audio", "/dev/full", "--mute"}, "No space left"},
    }));
    const std::string program = folder.read("ring.s");
    const Outcome outcome = folder.run(arguments);
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Contains(cause));
    CHECK(folder.read("ring.s") == program);
    CHECK_FALSE(file_exists(folder.path("out.wav")));
}

TEST_CASE("an image that was built for esi-sound runs there by itself") {
    const SoundFolder folder;
    REQUIRE(run_minuend({"asm", "ring.s", "-m", "esi-sound", "-o", "ring.img"}, {.folder = folder.folder()})
                .status == 0);
    CHECK_THAT(folder.run({"ring.img", "--mute"}).err, Contains("running on esi-sound"));

    REQUIRE(run_minuend({"asm", "opl3.s", "-m", "esi-napkin", "-o", "plain.img"}, {.folder = folder.folder()})
                .status == 0);
    CHECK_THAT(folder.run({"plain.img"}).err, Contains("running on esi-napkin"));
    folder.write("linux.img", folder.read("plain.img") + std::string("6subleq_sound: /dev/dsp\0", 24));
    CHECK_THAT(folder.run({"linux.img", "--mute"}).err, Contains("running on esi-sound"));
}

TEST_CASE("the demo's game beeps when a brick breaks", "[opl3][slow]") {
    const SoundFolder folder;
    folder.record({"esi-sound", "--headless", "--clock", "virtual", "--set", "clock_rate=30_000_000",
                   "--type", "2{space}", "--max-cycles", "70_000_000"});
    CHECK(folder.pitch("out.wav", {"trim", "0", "0.1"}) == Approx(880).margin(3));
}

TEST_CASE("C beeps and streams samples, and runs in silence without a card", "[opl3][slow]") {
    const SoundFolder folder;
    const CProject project;
    project.cc(
        {"-O2", source_path("examples/sound/siren.c"), "-m", "esi-sound", "-o", folder.path("siren.img")});
    folder.record({"siren.img", "--clock", "virtual", "--set", "clock_rate=200_000_000"});
    CHECK(folder.pitch("out.wav", {"trim", "0", "0.2"}) == Approx(440).margin(1));
    CHECK(folder.pitch("out.wav", {"trim", "0.79", "0.02"}) == Approx(600).margin(25));
    CHECK(folder.seconds("out.wav", "2") == Approx(1.3).margin(0.05));
    CHECK_THAT(folder.run({"siren.img", "-m", "esi-napkin"}).out, Contains("There is no sound card"));
}
