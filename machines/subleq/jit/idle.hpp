#pragma once

#include "machines/subleq/classic_loop.hpp"

#include <functional>

namespace minuend::subleq::jit {

/// Notices, at almost no cost, that a guest seems to be going round in a circle. It proves nothing.
class LoopSniffer {
public:
    void note(const Subtraction& step) {
        digest_ += (step.value - step.old) * (step.target * 0x9E3779B97F4A7C15 | 1);
    }

    void note_branch(Address to) {
        suspects_ = suspects_ || (to == anchor_ && digest_ == anchor_digest_);
        // The anchor moves at doubling intervals, so that it soon lies inside any loop.
        if (std::has_single_bit(++branches_)) {
            anchor_ = to;
            anchor_digest_ = digest_;
        }
    }

    bool suspects() const { return suspects_; }

private:
    std::uint64_t digest_ = 0;
    std::uint64_t branches_ = 0;
    Address anchor_ = unlimited;
    std::uint64_t anchor_digest_ = 0;
    bool suspects_ = false;
};

struct IdleResult {
    std::optional<Stop> stop;
    Counters skipped;
};

/// Runs one turn of a suspected loop with `step`. If that brings the PC and all of memory back to where
/// they were, with no device involved, every later turn must be the same; so as many as fit before the
/// next interrupt, the limits and `max_cycles` are counted without being run.
IdleResult skip_idle_loop(SubleqMachine& machine, const PlainMemory& memory, const Limits& limits,
                          std::uint64_t max_cycles, const std::function<std::optional<Stop>()>& step);

} // namespace minuend::subleq::jit
