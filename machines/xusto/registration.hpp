#pragma once

namespace minuend {

struct Registry;

void add_xusto(Registry& registry);

} // namespace minuend
