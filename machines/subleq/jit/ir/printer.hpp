#pragma once

#include "machines/subleq/jit/ir/ir.hpp"

#include <string>

namespace minuend::subleq::jit {

/// A region as text; docs/jit.md#reading-the-ir describes it. A region that fails verify() can be printed
/// too.
std::string to_text(const TargetInfo& info, const Region& region);

} // namespace minuend::subleq::jit
