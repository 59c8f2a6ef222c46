#include "devices/sound/opl3.hpp"

#include "core/archive.hpp"

#include <algorithm>

extern "C" {
#include <adplug/nukedopl.h>
}

namespace minuend::sound {

namespace {

constexpr std::uint16_t second_bank = 0x100;
constexpr std::uint16_t first_key_register = 0xB0;
constexpr std::uint16_t rhythm_register = 0xBD;
constexpr unsigned voices_per_bank = 9;
constexpr std::uint8_t key_bit = 0x20;
constexpr std::uint8_t drum_key_bits = 0x1F;

// Values of the library's own enumerations, which its header leaves out.
constexpr std::uint8_t envelope_off = 0;
constexpr std::uint8_t last_envelope_stage = 4;
constexpr std::uint8_t two_operator_channel = 0;
constexpr std::uint8_t drum_channel = 3;

template <typename Field>
void serialize_up_to(Archive& archive, Field& field, unsigned max) {
    archive(field);
    archive.require(field <= max, "the OPL3's registers");
}

/// An operator's input or a channel's output is a pointer to a signal inside the chip. It is stored as a
/// number: 0 for silence, and then each operator's output and feedback.
void serialize_signal(Archive& archive, opl3_chip& chip, Bit16s*& signal) {
    const auto signal_at = [&](unsigned number) {
        if (number == 0) {
            return &chip.zeromod;
        }
        opl3_slot& slot = chip.slot[(number - 1) / 2];
        return number % 2 != 0 ? &slot.out : &slot.fbmod;
    };
    const unsigned last = 2 * std::size(chip.slot);
    std::uint8_t number = 0;
    while (number < last && signal_at(number) != signal) {
        ++number;
    }
    serialize_up_to(archive, number, last);
    signal = signal_at(number);
}

void serialize_operator(Archive& archive, opl3_chip& chip, opl3_slot& slot) {
    bool has_tremolo = slot.trem == &chip.tremolo;
    archive(slot.out, slot.fbmod, slot.prout, slot.eg_rout, slot.eg_out, slot.eg_inc, slot.eg_ksl,
            has_tremolo, slot.reg_vib, slot.reg_type, slot.reg_ksr, slot.reg_tl, slot.reg_sl, slot.key,
            slot.pg_phase);
    slot.trem = has_tremolo ? &chip.tremolo : reinterpret_cast<Bit8u*>(&chip.zeromod);
    serialize_signal(archive, chip, slot.mod);
    // The library indexes tables with these.
    serialize_up_to(archive, slot.eg_gen, last_envelope_stage);
    serialize_up_to(archive, slot.eg_rate, 60);
    serialize_up_to(archive, slot.reg_ksl, 3);
    serialize_up_to(archive, slot.reg_wf, 7);
    for (Bit8u* nibble : {&slot.reg_mult, &slot.reg_ar, &slot.reg_dr, &slot.reg_rr}) {
        serialize_up_to(archive, *nibble, 15);
    }
}

void serialize_channel(Archive& archive, opl3_chip& chip, opl3_channel& channel) {
    archive(channel.chtype, channel.alg, channel.ksv, channel.cha, channel.chb);
    const bool uses_pair =
        (channel.chtype != two_operator_channel && channel.chtype != drum_channel) || channel.alg > 1;
    archive.require(channel.pair != nullptr || !uses_pair, "the OPL3's four-operator voices");
    serialize_up_to(archive, channel.f_num, 0x3FF);
    serialize_up_to(archive, channel.block, 7);
    serialize_up_to(archive, channel.fb, 7);
    serialize_up_to(archive, channel.con, 1);
    for (Bit16s*& output : channel.out) {
        serialize_signal(archive, chip, output);
    }
}

/// The library's resampler and write buffer are not used, so their fields are left out.
void serialize_chip(Archive& archive, opl3_chip& chip) {
    archive(chip.timer, chip.newm, chip.rhy, chip.vibpos, chip.tremolo, chip.tremolopos, chip.noise,
            chip.mixbuff[0], chip.mixbuff[1]);
    serialize_up_to(archive, chip.nts, 1);
    serialize_up_to(archive, chip.vibshift, 1);
    serialize_up_to(archive, chip.tremoloshift, 4);
    for (opl3_slot& slot : chip.slot) {
        serialize_operator(archive, chip, slot);
    }
    for (opl3_channel& channel : chip.channel) {
        serialize_channel(archive, chip, channel);
    }
}

} // namespace

struct Opl3::State {
    opl3_chip chip{};
    std::array<std::uint8_t, register_count> registers{}; ///< as last written
    bool silent = true;

    State() { OPL3_Reset(&chip, audio_rate); }
};

Opl3::Opl3() : state_(std::make_unique<State>()) {}
Opl3::~Opl3() = default;

bool Opl3::is_built() {
    return true;
}

void Opl3::write(std::uint16_t address, std::uint8_t value) {
    state_->registers[address % register_count] = value;
    state_->silent = false;
    OPL3_WriteReg(&state_->chip, address % register_count, value);
}

void Opl3::release_all() {
    const auto clear_bits = [&](std::uint16_t address, std::uint8_t bits) {
        write(address, state_->registers[address] & ~bits);
    };
    for (unsigned voice = 0; voice < voices_per_bank; ++voice) {
        clear_bits(first_key_register + voice, key_bit);
        clear_bits(second_bank + first_key_register + voice, key_bit);
    }
    clear_bits(rhythm_register, drum_key_bits);
}

AudioFrame Opl3::next() {
    if (state_->silent) {
        return {};
    }
    opl3_chip& chip = state_->chip;
    std::array<Bit16s, 2> samples{};
    OPL3_Generate(&chip, samples.data());
    constexpr unsigned frames_between_checks = 256;
    if (chip.timer % frames_between_checks == 0) {
        state_->silent =
            std::ranges::all_of(chip.slot, [](const opl3_slot& slot) { return slot.eg_gen == envelope_off; });
    }
    return {samples[0], samples[1]};
}

bool Opl3::is_silent() const {
    return state_->silent;
}

void Opl3::serialize(Archive& archive) {
    if (archive.is_loading()) {
        state_ = std::make_unique<State>();
    }
    archive.group([&] {
        if (archive.has_more()) {
            archive(state_->registers, state_->silent);
            serialize_chip(archive, state_->chip);
        }
    });
}

} // namespace minuend::sound
