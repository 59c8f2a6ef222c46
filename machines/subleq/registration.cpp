#include "machines/subleq/registration.hpp"

namespace minuend {

void add_subleq(Registry& /*registry*/) {}

} // namespace minuend
