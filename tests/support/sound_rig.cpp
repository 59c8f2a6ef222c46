#include "tests/support/sound_rig.hpp"

#include "core/error.hpp"
#include "machines/snapshot.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend::test {

SoundRig::SoundRig(const RigOptions& options, Program program)
    : rig_(options, std::move(program)),
      host_(std::make_unique<Listener>("", machine().description().clock_rate)) {
    machine().board().host = host_.get();
    play();
}

Address SoundRig::address_of(std::uint64_t offset) const {
    const Bus& bus = machine().bus();
    return bus.slot_of(card())->at + (offset << bus.shape().address_shift);
}

void SoundRig::write(std::uint64_t offset, Word value) {
    Transfer transfer{address_of(offset), 0, TransferKind::target};
    machine().bus().perform(transfer);
    transfer = {transfer.address, transfer.data - value, TransferKind::write};
    machine().bus().perform(transfer);
}

Word SoundRig::read(std::uint64_t offset) {
    Transfer transfer{address_of(offset), 0, TransferKind::source};
    machine().bus().perform(transfer);
    return transfer.data;
}

void SoundRig::wait(std::chrono::microseconds time) {
    machine().board().counters.cycles += time.count() * machine().description().clock_rate / 1'000'000;
}

const std::vector<AudioFrame>& SoundRig::play() {
    card().play_until(now());
    return frames();
}

namespace {

enum SoundRegister : std::uint8_t {
    base,
    capacity,
    produced,
    rate,
    played,
    note,
    length,
    busy,
    opl3_address,
    opl3_data,
    opl3
};

/// 200 words of RAM, and then the card, with its registers in the order above.
RigOptions sound_machine(unsigned bits) {
    return {"subleq16",
            {fmt::format("cpu.word_bits={}", bits), "cpu.halt.pc_from=null", "devices.ram.size=200",
             fmt::format("devices.sound={{type: sound, at: 200, registers: [base, capacity, produced, rate, "
                         "played, note, length, busy, opl3_address, opl3_data{}]}}",
                         bits >= 32 ? ", opl3" : "")},
            "cycle"};
}

Word random_opl3_address(Choices& choices) {
    constexpr Word whole_chip[] = {0x08, 0xBD, 0x104, 0x105, 0x1FF};
    constexpr Word groups[] = {0x20, 0x40, 0x60, 0x60, 0x80, 0xA0, 0xB0, 0xB0, 0xC0, 0xE0};
    if (choices.one_in(8)) {
        return choices.pick(whole_chip);
    }
    const Word group = choices.pick(groups);
    const Word member = choices.below(choices.one_in(2) ? 4 : 22);
    return group + member + (choices.one_in(8) ? 0x100 : 0);
}

Word random_register_value(Choices& choices, std::uint64_t which) {
    if (choices.one_in(10)) {
        const Word power = Word{1} << choices.below(64);
        return choices.one_in(2) ? choices.any() : power - choices.below(3);
    }
    switch (which) {
    case rate: return 3'990 + choices.below(92'020);
    case length: return choices.below(4);
    case opl3_address: return random_opl3_address(choices);
    case opl3: {
        const Word address = random_opl3_address(choices);
        const Word delay = choices.one_in(4) ? choices.below(9) : 0;
        return delay << 17 | address << 8 | choices.below(256);
    }
    default: return choices.below(256);
    }
}

void load_damaged_state(SoundRig& rig, Choices& choices) {
    Bytes state = save_state(rig.machine());
    for (std::uint64_t count = 1 + choices.below(3); count != 0; --count) {
        const std::size_t at = choices.any() % state.size();
        state[at] = static_cast<std::uint8_t>(choices.below(256));
    }
    try {
        load_state(rig.machine(), state);
    } catch (const Error&) {
        return;
    }
    // A damaged time would only make the test slow.
    rig.card().resume_at(rig.now());
    rig.wait(std::chrono::milliseconds(5));
    rig.play();
}

} // namespace

std::string compare_sound_cards(Choices& choices) {
    const unsigned bits = 8U << choices.below(4);
    Bytes image(200 * bits / 8);
    std::ranges::generate(image, [&] { return static_cast<std::uint8_t>(choices.any()); });
    SoundRig plain(sound_machine(bits), {"noise", image});
    SoundRig interrupted(sound_machine(bits), {"noise", image});
    const Bytes power_on = save_state(plain.machine());

    for (int step = 0; step < 300; ++step) {
        const std::uint64_t fm_register = bits >= 32 ? std::uint64_t{opl3} : opl3_address + step % 2;
        const std::uint64_t which = choices.one_in(3) ? choices.below(opl3) : fm_register;
        const Word value = random_register_value(choices, which);
        const std::chrono::microseconds pause(choices.one_in(4) ? choices.below(256) * 8 : 0);
        for (SoundRig* rig : {&plain, &interrupted}) {
            rig->write(which, value);
            rig->wait(pause);
        }
        if (choices.one_in(4)) {
            interrupted.play();
        }
        if (choices.one_in(60)) {
            const Bytes state = save_state(interrupted.machine());
            load_state(interrupted.machine(), power_on);
            load_state(interrupted.machine(), state);
        }
        if (choices.one_in(8) &&
            (plain.read(played) != interrupted.read(played) || plain.read(busy) != interrupted.read(busy))) {
            return fmt::format("{}-bit cards read differently at step {}", bits, step);
        }
    }
    if (plain.play() != interrupted.play()) {
        return fmt::format("{}-bit cards play different frames", bits);
    }
    if (save_state(plain.machine()) != save_state(interrupted.machine())) {
        return fmt::format("{}-bit cards end in different states", bits);
    }
    load_damaged_state(plain, choices);
    return {};
}

} // namespace minuend::test
