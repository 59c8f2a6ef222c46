#include "machines/evochora/registration.hpp"

namespace minuend {

void add_evochora(Registry& /*registry*/) {}

} // namespace minuend
