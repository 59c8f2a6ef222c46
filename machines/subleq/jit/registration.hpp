#pragma once

#include <string>

namespace minuend {

struct Registry;

/// Adds or replaces `interp` and `jit`, which differ only in their backend. `list` holds the switches, and
/// `origin` names their source in messages.
void add_fast_engines(Registry& registry, const std::string& list = {}, const std::string& origin = {});

} // namespace minuend
