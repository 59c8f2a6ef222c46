#pragma once

namespace minuend {

struct Registry;

/// In a build without the JIT, the engine is there only to say so.
void add_jit_engine(Registry& registry);

} // namespace minuend
