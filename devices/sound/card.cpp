#include "core/archive.hpp"
#include "core/words.hpp"
#include "devices/device_types.hpp"
#include "devices/sound.hpp"
#include "devices/sound/mixer.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <nlohmann/json.hpp>
#include <utility>

namespace minuend::sound {

namespace {

enum class Register : std::uint8_t {
    opl3,
    base,
    capacity,
    produced,
    rate,
    played,
    note,
    length,
    busy,
    opl3_address,
    opl3_data
};
// In the order of Register.
constexpr std::string_view register_names[] = {"opl3", "base",         "capacity", "produced",
                                               "rate", "played",       "note",     "length",
                                               "busy", "opl3_address", "opl3_data"};

constexpr std::uint32_t min_rate = 4'000;
constexpr std::uint32_t max_rate = 96'000;
/// The most frames of the ring that can wait to be played, whatever its capacity.
constexpr std::uint64_t max_backlog = 1 << 20;
/// Notes are measured in hundredths of a second.
constexpr std::uint64_t note_units_per_second = 100;
constexpr std::uint64_t max_queued_note_frames = std::uint64_t{600} * audio_rate;
/// A write to this unused address of the OPL3 stops the music.
constexpr std::uint16_t stop_address = 0x1FF;

std::vector<Register> registers_of(const Settings& settings, unsigned word_bits) {
    using enum Register;
    if (!settings.has("registers")) {
        return word_bits >= 32 ? std::vector{opl3, base, capacity, produced, rate, played}
                               : std::vector{note, length, busy};
    }
    std::vector<Register> registers;
    for (const std::string& name : settings.texts("registers")) {
        const auto named = static_cast<Register>(std::ranges::find(register_names, name) - register_names);
        if (std::ranges::count(registers, named) != 0) {
            settings.fail("registers", fmt::format("'{}' is listed twice", name));
        }
        if (named == opl3 && word_bits < 32) {
            settings.fail("registers", "'opl3' needs 32-bit words; list opl3_address and opl3_data instead");
        }
        registers.push_back(named);
    }
    if (registers.empty()) {
        settings.fail("registers", "a sound device needs at least one register");
    }
    return registers;
}

/// The registers of the `sound` device. They hold all that the guest can read back, and change only when it
/// uses one. The Mixer has a copy of each frame from the moment that it is produced, so it can run at any
/// time, and no Event has to stop the engine.
class Card : public SoundCard {
public:
    Card(const Settings& settings, Board& board);

    Role role() const override { return Role::snooper; }
    std::uint64_t words() const override { return registers_.size(); }
    void connect(Bus& /*bus*/, std::span<std::uint8_t> covered) override { cells_ = covered; }
    Word read(std::uint64_t offset, TransferKind kind) override;
    void write(std::uint64_t offset, Word stored) override;
    void serialize(Archive& archive) override;
    void inspect(Json& state) const override;

    void play_until(std::chrono::nanoseconds time) override {
        mixer_.play_until(frame_at(time), *board_.host);
    }
    void resume_at(std::chrono::nanoseconds time) override;
    bool has_queued_sound() const override {
        return !mixer_.samples.is_silent() || !mixer_.tones.is_silent() || mixer_.fm.has_queued_writes();
    }
    bool is_silent() const override { return mixer_.is_silent(); }

private:
    std::uint64_t frame_at(std::chrono::nanoseconds time) const;
    void catch_up();
    void set_cell(std::uint64_t offset, Word value) {
        store_word(&cells_[offset * shape_.word_bytes()], shape_.word_bytes(), value);
    }

    bool is_ring_on() const { return base_ != 0 && capacity_ != 0; }
    /// The frames that are produced and not yet played.
    Word backlog() const { return is_ring_on() ? (produced_ - played_) & count_mask_ : 0; }
    void set_produced(Word count);
    void fetch_last(Word count);
    AudioFrame ring_frame(Word number) const;

    std::uint64_t queued_note_frames() const { return notes_end_ - std::min(notes_end_, now_); }
    Word busy() const;
    void add_note(Word note);
    void write_opl3(std::uint16_t address, std::uint8_t value, std::uint64_t delay_ms);

    Board& board_;
    BusShape shape_;
    Word count_mask_; ///< the counts of frames wrap at the word's width, or at 32 bits
    std::vector<Register> registers_;
    std::span<std::uint8_t> cells_;

    std::uint64_t now_ = 0;          ///< the output frame of the guest's last access
    std::uint64_t frame_offset_ = 0; ///< keeps frame numbers continuous when the host's time is not
    Word base_ = 0;
    Word capacity_ = 0;
    Word produced_ = 0;
    Word played_ = 0;
    std::uint32_t rate_;
    std::uint32_t phase_ = 0;      ///< how much of the next frame has been played, out of audio_rate
    std::uint64_t fetch_debt_ = 0; ///< frames fetched, less one for each cycle since
    std::uint64_t last_fetch_cycle_ = 0;
    Word note_length_ = 10;
    std::uint64_t notes_end_ = 0; ///< the output frame at which the last queued note ends
    std::uint16_t opl3_address_ = 0;
    bool has_noted_missing_opl3_ = false;

    Mixer mixer_;
};

Card::Card(const Settings& settings, Board& board)
    : board_(board), shape_(board.bus.shape()), count_mask_(low_bits(std::min(shape_.word_bits, 32U))),
      registers_(registers_of(settings, shape_.word_bits)),
      rate_(static_cast<std::uint32_t>(settings.count("rate"))) {
    if (board.bus.find<SoundCard>() != nullptr) {
        settings.fail("type", "a machine can have only one sound device");
    }
    mixer_.samples.set_rate(rate_);
}

std::uint64_t Card::frame_at(std::chrono::nanoseconds time) const {
    constexpr std::uint64_t per_second = 1'000'000'000;
    const auto count = static_cast<std::uint64_t>(time.count());
    return count / per_second * audio_rate + count % per_second * audio_rate / per_second + frame_offset_;
}

void Card::resume_at(std::chrono::nanoseconds time) {
    if (const std::optional<std::uint64_t> next = mixer_.position()) {
        frame_offset_ += *next - frame_at(time);
    }
}

/// Brings the registers and the mixer up to the host's time.
void Card::catch_up() {
    const std::uint64_t frame = frame_at(board_.host->now(board_.counters));
    if (frame < now_) {
        frame_offset_ += now_ - frame;
        return;
    }
    const std::uint64_t elapsed = std::min<std::uint64_t>(frame - now_, UINT32_MAX);
    const std::uint64_t progress = phase_ + elapsed * rate_;
    played_ = (played_ + std::min(progress / audio_rate, backlog())) & count_mask_;
    phase_ = backlog() != 0 ? progress % audio_rate : 0;
    now_ = frame;
    mixer_.play_until(now_, *board_.host);
}

Word Card::read(std::uint64_t offset, TransferKind /*kind*/) {
    const Register which = registers_[offset];
    if (which == Register::played || which == Register::busy) {
        catch_up();
        set_cell(offset, which == Register::played ? played_ : busy());
    }
    return 0;
}

void Card::write(std::uint64_t offset, Word stored) {
    // The word is kept at 0, so subtracting a value from it stores minus that value.
    const Word value = -stored & low_bits(shape_.word_bits);
    set_cell(offset, 0);
    catch_up();
    switch (registers_[offset]) {
    case Register::opl3: return write_opl3(value >> 8 & 0x1FF, value & 0xFF, value >> 17 & 0x7FFF);
    case Register::opl3_address: opl3_address_ = value % Opl3::register_count; return;
    case Register::opl3_data: return write_opl3(opl3_address_, value & 0xFF, 0);
    case Register::base: base_ = value; return fetch_last(max_backlog);
    case Register::capacity: capacity_ = value; return fetch_last(max_backlog);
    case Register::produced: return set_produced(value & count_mask_);
    case Register::rate:
        if (value >= min_rate && value <= max_rate) {
            rate_ = static_cast<std::uint32_t>(value);
            mixer_.samples.set_rate(rate_);
        }
        return;
    case Register::note: return add_note(value);
    case Register::length: note_length_ = value; return;
    case Register::played:
    case Register::busy: return;
    }
}

void Card::set_produced(Word count) {
    const Word added = (count - produced_) & count_mask_;
    produced_ = count;
    if (count == 0 && !is_ring_on()) { // A driver is starting afresh.
        played_ = 0;
    }
    fetch_last(added);
}

/// Gives the mixer the last `count` frames of the backlog, in place of any that it no longer holds.
void Card::fetch_last(Word count) {
    if (const Word most = std::min(capacity_, max_backlog); backlog() > most) {
        played_ = (produced_ - most) & count_mask_;
    }
    count = std::min(count, backlog());
    mixer_.samples.keep_last(backlog() - count);

    // No guest can write a frame in a cycle. One that only claims to would stall the host, so it gets
    // silence.
    const std::uint64_t cycles = board_.counters.cycles;
    fetch_debt_ -= std::min(fetch_debt_, cycles - std::exchange(last_fetch_cycle_, cycles));
    if (fetch_debt_ > 2 * max_backlog) {
        return;
    }
    fetch_debt_ += count;
    for (Word left = count; left != 0; --left) {
        mixer_.samples.add(ring_frame((produced_ - left) & count_mask_));
    }
}

AudioFrame Card::ring_frame(Word number) const {
    const Word last_index = low_bits(shape_.address_bits) >> shape_.address_shift;
    const Word offset = number % capacity_;
    if (base_ > last_index || offset > last_index - base_) {
        return {};
    }
    const Word word = board_.bus.peek((base_ + offset) << shape_.address_shift).value_or(0);
    if (shape_.word_bits >= 32) {
        return {static_cast<std::int16_t>(word), static_cast<std::int16_t>(word >> 16)};
    }
    const auto sample = static_cast<std::int16_t>(word << (16 - shape_.word_bits));
    return {sample, sample};
}

/// It stops at the largest positive word, so that a guest can branch on it.
Word Card::busy() const {
    const Word units = (queued_note_frames() * note_units_per_second + audio_rate - 1) / audio_rate;
    return std::min(units, low_bits(shape_.word_bits - 1));
}

void Card::add_note(Word note) {
    const std::uint64_t frames =
        std::min<Word>(note_length_, UINT32_MAX) * audio_rate / note_units_per_second;
    if (frames != 0 && queued_note_frames() + frames <= max_queued_note_frames) {
        notes_end_ = std::max(notes_end_, now_) + frames;
        mixer_.tones.add(note, notes_end_);
    }
}

void Card::write_opl3(std::uint16_t address, std::uint8_t value, std::uint64_t delay_ms) {
    if (!Opl3::is_built() && !std::exchange(has_noted_missing_opl3_, true)) {
        board_.host->log("minuend: this build has no OPL3, which needs AdPlug, so FM sound is silent\n");
    }
    if (address == stop_address) {
        mixer_.fm.stop();
    } else if (delay_ms == 0) {
        mixer_.fm.write(address, value);
    } else {
        mixer_.fm.write_at(now_ + delay_ms * audio_rate / 1000, address, value);
    }
}

void Card::serialize(Archive& archive) {
    archive(now_, frame_offset_, base_, capacity_, produced_, played_, rate_, phase_, fetch_debt_,
            last_fetch_cycle_, note_length_, notes_end_, opl3_address_);
    archive.require(rate_ >= min_rate && rate_ <= max_rate, "the sound device's rate");
    if (!archive.is_checksum()) {
        archive(mixer_);
        mixer_.samples.set_rate(rate_);
    }
}

void Card::inspect(Json& state) const {
    state["base"] = base_;
    state["capacity"] = capacity_;
    state["produced"] = produced_;
    state["played"] = played_;
    state["rate"] = rate_;
    state["length"] = note_length_;
    state["busy"] = busy();
}

} // namespace

} // namespace minuend::sound

namespace minuend {

DeviceType sound_type() {
    Key registers{.name = "registers",
                  .type = Key::Type::choice,
                  .help = "Its words, in order. By default the first six for words of 32 bits or more, and "
                          "otherwise note, length and busy",
                  .list = true};
    registers.choices.assign(std::begin(sound::register_names), std::end(sound::register_names));
    return {"sound",
            "Words of RAM that play notes, a ring of samples and an OPL3; subtract a value to write it",
            {registers,
             {.name = "rate",
              .type = Key::Type::count,
              .help = "The ring's frames a second, until the guest sets it",
              .fallback = "11025",
              .min = sound::min_rate,
              .max = sound::max_rate}},
            [](const Settings& settings, Board& board) {
                return std::make_unique<sound::Card>(settings, board);
            }};
}

} // namespace minuend
