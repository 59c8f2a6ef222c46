#pragma once

#include "hdl/cosim/checker.hpp"

namespace minuend::hdl {

/// A core that has gone to the wrong instruction shows it only in that instruction's effects. If a difference
/// in the instruction after `branch` is explained that way, returns it as a difference in `branch`.
std::optional<Difference> as_wrong_branch(const subleq::SubleqMachine& machine, const Checker& checker,
                                          const ModelStep& branch, const Difference& difference);

} // namespace minuend::hdl
