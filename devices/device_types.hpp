#pragma once

#include "core/registry.hpp"

namespace minuend {

// Each is defined in the file of its device, and registered by add_standard_devices().

DeviceType ram_type();
DeviceType rom_type();
DeviceType console_type();
DeviceType keyboard_type();
DeviceType timer_type();
DeviceType clock_type();
DeviceType framebuffer_type();
DeviceType sound_type();
DeviceType halt_type();
DeviceType input_port_type();
DeviceType output_port_type();
DeviceType program_space_type();
DeviceType line_console_type();
namespace evochora {
DeviceType world_type();
}

/// DeviceType::make for a class that is constructed from its settings and the board.
template <typename Kind>
std::unique_ptr<Device> make_device(const Settings& settings, Board& board) {
    return std::make_unique<Kind>(settings, board);
}

} // namespace minuend
