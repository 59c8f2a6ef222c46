#pragma once

#include "hdl/cosim/generator.hpp"

#include <functional>

namespace minuend::hdl {

/// The number of the instruction at which a trial fails, if it does.
using FailureOf = std::function<std::optional<std::uint64_t>(const Trial&)>;

/// Simplifies a failing trial for as long as it still fails: fewer words, fewer instructions run, less
/// input and plainer timing.
Trial shrink(Trial trial, const subleq::Spec& spec, const FailureOf& failure_of);

} // namespace minuend::hdl
