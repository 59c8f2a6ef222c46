#include "devices/registration.hpp"

#include "devices/clock.hpp"
#include "devices/console.hpp"
#include "devices/framebuffer.hpp"
#include "devices/halt_port.hpp"
#include "devices/keyboard.hpp"
#include "devices/storage.hpp"
#include "devices/timer.hpp"

namespace minuend {

void add_standard_devices(Registry& registry) {
    registry.devices.insert(registry.devices.end(),
                            {ram_type(), rom_type(), console_type(), keyboard_type(), timer_type(),
                             clock_type(), framebuffer_type(), halt_type()});
}

} // namespace minuend
