#pragma once

#include "machines/subleq/cpu/machine.hpp"

#include <chrono>
#include <string>
#include <vector>

namespace minuend::soc {

// What esi_computer.v fixes.
inline constexpr std::uint64_t clock_rate = 40'000'000;
inline constexpr std::chrono::nanoseconds clock_period{1'000'000'000 / clock_rate};
inline constexpr Address clock_address = 0x100;
inline constexpr Address console_address = 0xFFFF'FFFC;

/// VESA's 800x600 at 60 Hz. Columns and lines are counted from the start of their sync pulses.
namespace raster {
inline constexpr unsigned columns = 1056, hsync = 128, left = 216, width = 800;
inline constexpr unsigned lines = 628, vsync = 4, top = 27, height = 600;
inline constexpr unsigned picture_height = 512, picture_top = top + (height - picture_height) / 2;
inline constexpr unsigned frame_clocks = columns * lines;
} // namespace raster

/// What a description may choose.
struct Design {
    std::uint64_t ram_bytes = 0;
    unsigned wait_states = 0;
    Address screen = 0;
    std::uint64_t timer_interval = 0;
    bool console_blocks = false;
    std::vector<std::string> parameters; ///< of esi_computer.v, as NAME=VALUE
};

/// Throws an Error that names the first thing in the description that the computer lacks.
Design design_for(const Machine& machine);

} // namespace minuend::soc
