#pragma once

#include <string>

namespace minuend {

struct Registry;

/// Adds or replaces `interp` and `jit`. They share a translator, and differ in whether it yields bytecode or
/// host code. Messages call the list of switches `origin`.
void add_fast_engines(Registry& registry, const std::string& list = {}, const std::string& origin = {});

} // namespace minuend
