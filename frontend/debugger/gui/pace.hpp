#pragma once

#include "core/types.hpp"

#include <chrono>
#include <optional>

namespace minuend::debug {

/// Holds a run to a number of steps a second.
class Pace {
public:
    /// Empty for full speed.
    void set_rate(std::optional<double> rate) { rate_ = rate; }
    /// A run is about to begin, and may make its first step at once.
    void restart();
    /// How many steps may be made now. Those that are made must be paid for with spend().
    std::uint64_t allowance();
    void spend(std::uint64_t steps) { credit_ -= static_cast<double>(steps); }

private:
    using Clock = std::chrono::steady_clock;

    std::optional<double> rate_;
    double credit_ = 0;
    Clock::time_point credited_;
};

} // namespace minuend::debug
