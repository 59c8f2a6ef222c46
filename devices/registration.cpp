#include "devices/registration.hpp"

namespace minuend {

void add_standard_devices(Registry& /*registry*/) {}

} // namespace minuend
