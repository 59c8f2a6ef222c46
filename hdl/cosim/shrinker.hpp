#pragma once

#include "hdl/cosim/generator.hpp"

#include <functional>

namespace minuend::hdl {

/// A trial's image as the model has left it after some instructions.
struct Midpoint {
    std::vector<Word> words;
    Address pc = 0;
};

struct TrialRunner {
    /// The number of the instruction at which a trial fails, if it does.
    std::function<std::optional<std::uint64_t>(const Trial&)> failure_of;
    std::function<Midpoint(const Trial&, std::uint64_t instructions)> state_after;
};

/// Simplifies a failing trial for as long as it still fails: fewer words, fewer instructions run, less
/// input and plainer timing.
Trial shrink(Trial trial, const subleq::Spec& spec, const TrialRunner& runner);

} // namespace minuend::hdl
