#pragma once

namespace minuend {

struct Registry;

void add_subleq(Registry& registry);

} // namespace minuend
