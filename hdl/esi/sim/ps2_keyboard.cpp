#include "hdl/esi/sim/ps2_keyboard.hpp"

#include <bit>
#include <cstdlib>
#include <iterator>

namespace minuend::soc {
namespace {

constexpr std::uint8_t extended_prefix = 0xE0, pause_prefix = 0xE1, release_prefix = 0xF0;
constexpr std::int64_t print_screen_usage = 70, pause_usage = 72, first_modifier = 224;

// Indexed by usage. 0xE0 in the high byte is that prefix.
// clang-format off
constexpr std::uint16_t key_codes[] = {
    0, 0, 0, 0,
    0x1C, 0x32, 0x21, 0x23, 0x24, 0x2B, 0x34, 0x33, 0x43, 0x3B, 0x42, 0x4B, 0x3A, // A to M
    0x31, 0x44, 0x4D, 0x15, 0x2D, 0x1B, 0x2C, 0x3C, 0x2A, 0x1D, 0x22, 0x35, 0x1A, // N to Z
    0x16, 0x1E, 0x26, 0x25, 0x2E, 0x36, 0x3D, 0x3E, 0x46, 0x45,                   // 1 to 9, 0
    0x5A, 0x76, 0x66, 0x0D, 0x29,                                                 // Enter to Space
    0x4E, 0x55, 0x54, 0x5B, 0x5D, 0, 0x4C, 0x52, 0x0E, 0x41, 0x49, 0x4A, 0x58,    // punctuation, Caps Lock
    0x05, 0x06, 0x04, 0x0C, 0x03, 0x0B, 0x83, 0x0A, 0x01, 0x09, 0x78, 0x07,       // F1 to F12
    0xE07C, 0x7E, 0,                                                              // Print Screen to Pause
    0xE070, 0xE06C, 0xE07D, 0xE071, 0xE069, 0xE07A,                               // Insert to Page Down
    0xE074, 0xE06B, 0xE072, 0xE075,                                               // arrows
    0x77, 0xE04A, 0x7C, 0x7B, 0x79, 0xE05A,                                       // Num Lock to keypad Enter
    0x69, 0x72, 0x7A, 0x6B, 0x73, 0x74, 0x6C, 0x75, 0x7D, 0x70, 0x71,             // keypad 1 to 9, 0, point
    0x61, 0xE02F,                                                                 // the 102nd key, Menu
};
// clang-format on
constexpr std::uint16_t modifier_codes[] = {0x14, 0x12, 0x11, 0xE01F, 0xE014, 0x59, 0xE011, 0xE027};

std::uint16_t code_of(std::int64_t usage) {
    if (usage >= first_modifier && usage < first_modifier + std::ssize(modifier_codes)) {
        return modifier_codes[usage - first_modifier];
    }
    return usage < std::ssize(key_codes) ? key_codes[usage] : 0;
}

} // namespace

bool Ps2Keyboard::type(std::int32_t event) {
    const std::int64_t usage = std::abs(std::int64_t{event});
    const bool is_press = event > 0;
    if (usage == pause_usage) {
        // This key sends its release with its press.
        if (is_press) {
            queue({pause_prefix, 0x14, 0x77}, event);
            queue({pause_prefix, release_prefix, 0x14, release_prefix, 0x77}, -event);
        }
        return true;
    }
    const std::uint16_t code = code_of(usage);
    if (code == 0) {
        return false;
    }
    // Print Screen comes between the press and the release of a Shift key that does not exist.
    if (event == print_screen_usage) {
        queue({extended_prefix, 0x12}, 0);
    }
    if (code >> 8 == extended_prefix) {
        queue({extended_prefix}, 0);
    }
    if (!is_press) {
        queue({release_prefix}, 0);
    }
    queue({static_cast<std::uint8_t>(code)}, event);
    if (event == -print_screen_usage) {
        queue({extended_prefix, release_prefix, 0x12}, 0);
    }
    return true;
}

void Ps2Keyboard::queue(std::initializer_list<std::uint8_t> codes, std::int32_t event) {
    for (const std::uint8_t code : codes) {
        frames_.push_back({code});
    }
    // A second press of the same key is its auto-repeat, which is no event.
    frames_.back().event = event == repeating_ ? 0 : event;
    repeating_ = event > 0 ? event : event == -repeating_ ? 0 : repeating_;
}

std::int32_t Ps2Keyboard::send(bool inhibited, Inputs& in) {
    // The lines must be free for one bit's time before the 11 bits.
    constexpr unsigned pause_halves = 2, all_halves = pause_halves + 2 * 11;
    constexpr unsigned last_fall = (all_halves - 1) * half_bit_clocks;
    if (inhibited && elapsed_ < last_fall) {
        elapsed_ = 0;
        return 0;
    }
    const Frame frame = frames_.front();
    if (const unsigned half = elapsed_ / half_bit_clocks; half >= pause_halves) {
        const unsigned parity = 1 - std::popcount(frame.code) % 2;
        const unsigned bits = 1U << 10 | parity << 9 | frame.code << 1;
        in.ps2_data = (bits >> (half - pause_halves) / 2 & 1) != 0;
        in.ps2_clock = !inhibited && half % 2 == 0;
    }
    const std::int32_t event = elapsed_ == last_fall ? frame.event : 0;
    if (++elapsed_ == all_halves * half_bit_clocks) {
        elapsed_ = 0;
        frames_.pop_front();
    }
    return event;
}

} // namespace minuend::soc
