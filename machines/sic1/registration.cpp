#include "machines/sic1/registration.hpp"

namespace minuend {

void add_sic1(Registry& /*registry*/) {}

} // namespace minuend
