#pragma once

namespace minuend {

struct Registry;

void add_standard_devices(Registry& registry);

} // namespace minuend
