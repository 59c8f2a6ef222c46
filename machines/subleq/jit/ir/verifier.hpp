#pragma once

#include "machines/subleq/jit/ir/ir.hpp"

#include <string>

namespace minuend::subleq::jit {

/// Describes the first invariant of the IR that a region breaks, if any. With `is_ordered`, it also checks
/// what order_blocks() establishes.
std::optional<std::string> verify(const TargetInfo& info, const Region& region, bool is_ordered);

} // namespace minuend::subleq::jit
