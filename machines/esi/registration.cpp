#include "machines/esi/registration.hpp"

namespace minuend {

void add_esi(Registry& /*registry*/) {}

} // namespace minuend
