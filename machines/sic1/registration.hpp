#pragma once

namespace minuend {

struct Registry;

void add_sic1(Registry& registry);

} // namespace minuend
