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

} // namespace minuend
