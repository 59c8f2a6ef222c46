#pragma once

namespace minuend {

struct Registry;

void add_evochora(Registry& registry);

} // namespace minuend
