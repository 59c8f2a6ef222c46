#include "hdl/registration.hpp"

namespace minuend {

void add_rtl_engine(Registry& /*registry*/) {}

} // namespace minuend
