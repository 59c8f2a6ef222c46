#pragma once

namespace minuend {

struct Registry;

/// Adds the languages `esi` and `subleq`. Both accept ESI's ELF files; only `esi` has a boot area and C.
void add_esi(Registry& registry);

} // namespace minuend
