#pragma once

namespace minuend {

struct Registry;

/// Adds `interp` and `jit`. They share a translator, and differ in whether it yields bytecode or host code.
void add_fast_engines(Registry& registry);

} // namespace minuend
