#include "devices/registration.hpp"

#include "devices/device_types.hpp"

namespace minuend {

void add_standard_devices(Registry& registry) {
    registry.devices.insert(registry.devices.end(),
                            {ram_type(), rom_type(), console_type(), keyboard_type(), timer_type(),
                             clock_type(), framebuffer_type(), sound_type(), halt_type(), input_port_type(),
                             output_port_type(), program_space_type(), line_console_type(),
                             evochora::world_type()});
}

} // namespace minuend
