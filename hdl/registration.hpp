#pragma once

namespace minuend {

struct Registry;

void add_rtl_engine(Registry& registry);

} // namespace minuend
