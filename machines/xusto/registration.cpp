#include "machines/xusto/registration.hpp"

namespace minuend {

void add_xusto(Registry& /*registry*/) {}

} // namespace minuend
