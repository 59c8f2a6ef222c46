#pragma once

#include "core/symbols.hpp"

#include <optional>
#include <vector>

namespace minuend::esi {

inline constexpr Address boot_area_size = 4096;
/// The area's last instruction, which jumps to the program.
inline constexpr Address boot_jump = boot_area_size - 12;

/// A program that tells the end of its input from a pause has this word just before `boot_jump`. It then
/// expects the console to give -1 at the end.
inline constexpr std::uint32_t end_of_input_mark = 0x31464F45; // "EOF1"
inline constexpr Address end_of_input_mark_at = boot_jump - 4;

struct BootSettings {
    Address entry = boot_area_size;
    Address stack_top = 0;
    std::optional<Address> framebuffer;
};

/// The first 4 KiB of an ESI image: the registers' first values, which double as the code that starts it.
Bytes make_boot_area(const BootSettings& settings);

/// The words of low memory that have names.
std::vector<Symbol> register_file();

} // namespace minuend::esi
