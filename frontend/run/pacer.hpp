#pragma once

#include "core/types.hpp"

#include <chrono>
#include <string>

namespace minuend {

/// Holds a run to a multiple of its machine's clock rate, by choosing the length and the start of each slice.
/// The guest is not involved, so its results do not change.
class Pacer {
public:
    using Clock = std::chrono::steady_clock;

    /// `speed` is the text of `--speed`. If that is empty, the run starts at full speed, and toggle() gives
    /// the clock rate itself. Throws an Error unless it is a number or a fraction above 0.
    Pacer(const std::string& speed, std::uint64_t clock_rate);

    bool is_pacing() const { return is_pacing_; }
    /// Switches between the chosen speed and full speed.
    void toggle();
    /// "0.5 times the clock rate", or "full speed".
    std::string describe() const;

    /// The most cycles that the next slice may take.
    std::uint64_t slice_cycles() const;
    /// Call it straight after each slice.
    void account(std::uint64_t cycles, Clock::time_point start, std::chrono::nanoseconds cpu_time);
    /// The earliest start of the next slice.
    Clock::time_point next_slice() const { return is_pacing_ ? due_ : Clock::time_point(); }
    /// Scales the end of a rest that the guest asked for in the last slice.
    Clock::time_point scale_rest(Clock::time_point end) const;
    /// True, once in a run, if the host has been too slow for a second.
    bool take_overload_warning();

private:
    using Seconds = std::chrono::duration<double>;

    double speed_ = 1;
    double cycles_per_second_;
    bool is_pacing_;
    Clock::time_point due_;
    Seconds last_slice_{}; ///< what its cycles should take

    // The time that recent slices took, and the time that their cycles should take.
    Seconds taken_{};
    Seconds allowed_{};
    bool has_warned_ = false;
};

} // namespace minuend
