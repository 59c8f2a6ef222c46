#pragma once

#include "core/symbols.hpp"

#include <optional>
#include <vector>

namespace minuend::esi {

inline constexpr Address boot_area_size = 4096;
/// The area's last instruction, which jumps to the program.
inline constexpr Address boot_jump = boot_area_size - 12;

/// A program that has this word just before `boot_jump` asks for the console to read -1 at the end of input,
/// so that it can tell the end from a pause.
inline constexpr std::uint32_t end_of_input_mark = 0x31464F45; // "EOF1"
inline constexpr Address end_of_input_mark_at = boot_jump - 4;

/// A program that was built for a machine with esi-sound's card has this word before that one.
inline constexpr std::uint32_t sound_mark = 0x31444E53; // "SND1"
inline constexpr Address sound_mark_at = end_of_input_mark_at - 4;
inline constexpr std::int64_t sound_card_at = 0x10C;

struct BootSettings {
    Address entry = boot_area_size;
    Address stack_top = 0;
    std::optional<Address> framebuffer;
    bool has_sound_card = false;
};

/// The first 4 KiB of an ESI image. The registers' initial values there are also the start-up code.
Bytes make_boot_area(const BootSettings& settings);

/// ESI's registers, which are named words of low memory.
std::vector<Symbol> register_file();

} // namespace minuend::esi
