#pragma once

namespace minuend {

struct Registry;

void add_esi(Registry& registry);

} // namespace minuend
