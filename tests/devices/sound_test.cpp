#include "machines/snapshot.hpp"
#include "tests/support/sound_rig.hpp"

#include <algorithm>
#include <catch2/catch.hpp>

using namespace minuend;
using namespace std::chrono_literals;
using test::SoundRig;

namespace {

// The words of esi-sound's card, and those of a narrow machine's.
enum CardWord : std::uint8_t { opl3_word, base_word, capacity_word, produced_word, rate_word, played_word };
enum NarrowCardWord : std::uint8_t { note_word, length_word, busy_word };

constexpr Word ring_base = 2000;

test::RigOptions small_esi_sound() {
    return {"esi-sound", {"devices.screen=null", "devices.ram.size=16KiB"}};
}

/// At the output's own rate, so that each frame comes out unchanged, one frame late.
SoundRig ring_of(const std::vector<Word>& frames, Word base = ring_base) {
    SoundRig rig(small_esi_sound());
    for (std::size_t index = 0; index < frames.size(); ++index) {
        rig.machine().bus().poke((base + index) * 4, frames[index]);
    }
    rig.write(rate_word, audio_rate);
    rig.write(capacity_word, frames.size());
    rig.write(produced_word, 0);
    rig.write(base_word, base);
    return rig;
}

/// The left samples that are not 0, in the next hundredth of a second.
std::vector<int> next_samples(SoundRig& rig) {
    const std::size_t start = rig.play().size();
    rig.wait(10ms);
    std::vector<int> samples;
    for (const AudioFrame frame : std::span(rig.play()).subspan(start)) {
        if (frame.left != 0) {
            samples.push_back(frame.left);
        }
    }
    return samples;
}

/// Frames that are louder than the OPL3's rounding errors.
bool is_audible(AudioFrame frame) {
    return std::abs(frame.left) > 8;
}

std::size_t first_audible(const std::vector<AudioFrame>& frames) {
    return std::ranges::find_if(frames, is_audible) - frames.begin();
}

constexpr Word opl3_command(Word address, Word value, Word delay_ms = 0) {
    return delay_ms << 17 | address << 8 | value;
}

constexpr Word key_on_440 = opl3_command(0xB0, 0x32);

SoundRig opl3_with_a_sine() {
    SoundRig rig(small_esi_sound());
    for (const Word command : {0x2321, 0x63F0, 0x830F, 0xA044}) {
        rig.write(opl3_word, command);
    }
    return rig;
}

} // namespace

TEST_CASE("the ring plays each frame that is produced once, round its end") {
    SoundRig rig = ring_of({1, 2, 3, 0xFFFB'0004});
    CHECK(next_samples(rig).empty());
    rig.write(produced_word, 3);
    // A frame is copied when it is produced.
    rig.machine().bus().poke(ring_base * 4, 5);
    rig.write(produced_word, 6);
    CHECK(rig.read(played_word) == 2); // The first two were lapped.
    CHECK(next_samples(rig) == std::vector{3, 4, 5});
    CHECK(std::ranges::count(rig.frames(), AudioFrame{4, -5}) == 1);
    CHECK(rig.read(played_word) == 6);
    CHECK(rig.card().is_silent());
}

TEST_CASE("frames played follow the rate, and a rate out of range is ignored") {
    const auto [written, rate] =
        GENERATE(table<Word, Word>({{3'999, 11'025}, {4'000, 4'000}, {96'000, 96'000}, {96'001, 11'025}}));
    SoundRig rig(small_esi_sound());
    rig.write(rate_word, written);
    rig.write(capacity_word, 200'000);
    rig.write(produced_word, 150'000);
    rig.write(base_word, ring_base);
    for (int step = 0; step < 8; ++step) {
        rig.wait(125ms);
        rig.read(played_word);
    }
    CHECK(rig.read(played_word) == rate);
    CHECK(rig.frames().size() == audio_rate);
}

TEST_CASE("the counts of frames wrap at 32 bits, and start again when the ring is set up anew") {
    SoundRig rig = ring_of({1, 2, 3, 4});
    rig.write(produced_word, 0xFFFF'FFFE);
    next_samples(rig);
    rig.write(produced_word, 2);
    CHECK(next_samples(rig) == std::vector{3, 4, 1});
    CHECK(rig.read(played_word) == 2);

    rig.write(base_word, 0);
    rig.write(produced_word, 0);
    rig.write(base_word, ring_base);
    CHECK(rig.read(played_word) == 0);
    CHECK(next_samples(rig).empty());
}

TEST_CASE("a ring outside memory is silent there, and is still played") {
    const auto [base, heard] = GENERATE(
        table<Word, std::vector<int>>({{4094, {1, 2}}, {4096, {}}, {0x3FFF'FFFE, {}}, {0xFFFF'FFFF, {}}}));
    SoundRig rig = ring_of({1, 2, 3, 4}, base);
    rig.write(produced_word, 4);
    CHECK(next_samples(rig) == heard);
    CHECK(rig.read(played_word) == 4);
}

TEST_CASE("a guest that claims a million frames at every instruction does not stall the host") {
    SoundRig rig(small_esi_sound());
    rig.write(capacity_word, 0xFFFF'FFFF);
    rig.write(base_word, 1);
    for (Word claim = 1; claim <= 100'000; ++claim) {
        rig.write(produced_word, claim << 20);
    }
    CHECK(rig.read(played_word) == (Word{99'999} << 20) % (Word{1} << 32));
    CHECK(rig.card().is_silent());
}

TEST_CASE("a refresh of the clock does not reach the card, whose other words read as 0") {
    SoundRig rig = opl3_with_a_sine();
    const Bytes before = save_state(rig.machine());
    Transfer refresh{0x100, 0, TransferKind::source};
    rig.machine().bus().perform(refresh);
    CHECK(refresh.data == 1'767'225'600);
    rig.machine().bus().poke(0x100, 0);
    CHECK(save_state(rig.machine()) == before);
    rig.write(capacity_word, 99);
    CHECK(rig.read(capacity_word) == 0);
}

TEST_CASE("a delayed OPL3 write lands on time, and not before those ahead of it", "[opl3]") {
    SoundRig rig = opl3_with_a_sine();
    const bool is_behind_another = GENERATE(false, true);
    if (is_behind_another) {
        rig.write(opl3_word, opl3_command(0xA1, 0, 50));
    }
    rig.write(opl3_word, key_on_440 | opl3_command(0, 0, 20));
    rig.wait(60ms);
    const std::size_t due = audio_rate * (is_behind_another ? 50 : 20) / 1000;
    CHECK(first_audible(rig.play()) - due < 3);
}

TEST_CASE("an OPL3 write that finds the queue full is made at once", "[opl3]") {
    SoundRig rig = opl3_with_a_sine();
    const int ahead = GENERATE(8191, 8192);
    for (int count = 0; count < ahead; ++count) {
        rig.write(opl3_word, opl3_command(0xA1, 0, 1000));
    }
    rig.write(opl3_word, key_on_440 | opl3_command(0, 0, 1000));
    rig.wait(1ms);
    CHECK(std::ranges::any_of(rig.play(), is_audible) == (ahead == 8192));
}

TEST_CASE("register 0x1FF empties the OPL3's queue and releases its voices", "[opl3]") {
    SoundRig rig = opl3_with_a_sine();
    rig.write(opl3_word, opl3_command(0x80, 0x0F));
    rig.write(opl3_word, key_on_440);
    rig.write(opl3_word, key_on_440 | opl3_command(0, 0, 30));
    rig.wait(10ms);
    CHECK(std::ranges::any_of(rig.play(), is_audible));
    CHECK(rig.card().has_queued_sound());
    rig.write(opl3_word, opl3_command(0x1FF, 0));
    CHECK_FALSE(rig.card().has_queued_sound());
    rig.wait(40ms);
    rig.play();
    CHECK(rig.card().is_silent());
}

TEST_CASE("notes are queued, and a guest can wait for their end") {
    SoundRig rig({"sic1", {"devices.sound={type: sound, at: 250}"}});
    rig.write(note_word, 69);
    rig.write(length_word, 150);
    rig.write(note_word, 0);
    CHECK(rig.read(busy_word) == 127);
    rig.wait(1s);
    CHECK(rig.read(busy_word) == 60);
    CHECK(std::ranges::count_if(rig.frames(), is_audible) == audio_rate / 10);
    rig.wait(600ms);
    CHECK(rig.read(busy_word) == 0);
}

TEST_CASE("a narrow word of the ring is one signed sample, for both sides") {
    SoundRig rig(
        {"sic1",
         {"devices.sound={type: sound, at: 250, rate: 49716, registers: [base, capacity, produced]}"}},
        {"ring", {0, 1, 0x80, 0}});
    rig.write(0, 1);
    rig.write(1, 3);
    rig.write(2, 3);
    CHECK(next_samples(rig) == std::vector{256, -32768});
    CHECK(std::ranges::count(rig.frames(), AudioFrame{256, 256}) == 1);
}

TEST_CASE("the card carries on after a jump in the host's time") {
    SoundRig rig({"subleq16", {"devices.sound={type: sound, at: 1000}"}});
    rig.wait(1s);
    rig.write(length_word, 100);
    rig.write(note_word, 69);
    SECTION("backwards") {
        rig.machine().board().counters.cycles = 0;
        CHECK(rig.read(busy_word) == 100);
    }
    SECTION("across a restore") {
        rig.wait(1h);
        rig.card().resume_at(rig.now());
        CHECK(rig.read(busy_word) == 100);
    }
    rig.wait(500ms);
    CHECK(rig.read(busy_word) == 50);
    CHECK(std::ranges::count_if(rig.frames(), is_audible) == audio_rate / 2);

    rig.wait(24h);
    CHECK(rig.read(busy_word) == 0);
    CHECK(rig.frames().size() == audio_rate * 43 / 2);
}

TEST_CASE("random accesses give the same sound however the card is played, saved and restored") {
    for (std::uint64_t seed = 0; seed < 24; ++seed) {
        test::Choices choices(seed);
        INFO("seed " << seed);
        const std::string mismatch = test::compare_sound_cards(choices);
        CAPTURE(mismatch);
        CHECK(mismatch.empty());
    }
}

TEST_CASE("a bad sound device is refused") {
    const auto [settings, cause] = GENERATE(table<std::vector<std::string>, std::string>({
        {{"devices.sound.registers=[]"}, "at least one register"},
        {{"devices.sound.registers=[note, note]"}, "'note' is listed twice"},
        {{"devices.sound.registers=[opl3]"}, "'opl3' needs 32-bit words"},
        {{"devices.other={type: sound, at: 2000}"}, "only one sound device"},
    }));
    std::vector<std::string> overrides{"devices.sound={type: sound, at: 1000}"};
    overrides.insert(overrides.end(), settings.begin(), settings.end());
    CHECK_THROWS_WITH(SoundRig({"subleq16", overrides}), Catch::Contains(cause));
}
