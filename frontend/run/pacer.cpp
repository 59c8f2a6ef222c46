#include "frontend/run/pacer.hpp"

#include "core/numbers.hpp"
#include "frontend/cli/failures.hpp"

#include <algorithm>
#include <cmath>
#include <fmt/core.h>

namespace minuend {

namespace {

constexpr double paced_slice_seconds = 0.004;
// A slice that starts less late than this is made up for, as a sleep always ends a little late. A longer
// delay, such as a pause, is not.
constexpr std::chrono::milliseconds max_lateness{20};

double parse_speed(std::string_view text) {
    const std::size_t slash = text.find('/');
    const double divisor = slash == text.npos ? 1 : parse_real(text.substr(slash + 1));
    const double speed = divisor > 0 ? parse_real(text.substr(0, slash)) / divisor : 0;
    if (speed <= 0 || !std::isfinite(speed)) {
        throw Error(fmt::format("expected a number above 0, such as 2, 0.5 or 1/1000, not '{}'", text));
    }
    return speed;
}

/// Capped at a year, so that no speed overflows the clock.
Pacer::Clock::duration capped_wait(std::chrono::duration<double> time) {
    constexpr std::chrono::duration<double> year = std::chrono::hours(24 * 365);
    return std::chrono::duration_cast<Pacer::Clock::duration>(std::min(time, year));
}

} // namespace

Pacer::Pacer(const std::string& speed, std::uint64_t clock_rate)
    : speed_(speed.empty() ? 1 : for_flag("--speed", [&] { return parse_speed(speed); })),
      cycles_per_second_(speed_ * static_cast<double>(clock_rate)), is_pacing_(!speed.empty()) {}

void Pacer::toggle() {
    is_pacing_ = !is_pacing_;
    due_ = {};
}

std::string Pacer::describe() const {
    return !is_pacing_   ? "full speed"
           : speed_ == 1 ? "the clock rate"
                         : fmt::format("{:g} times the clock rate", speed_);
}

std::uint64_t Pacer::slice_cycles() const {
    const double cycles = std::clamp(cycles_per_second_ * paced_slice_seconds, 1.0, 1e18);
    return is_pacing_ ? static_cast<std::uint64_t>(cycles) : unlimited;
}

void Pacer::account(std::uint64_t cycles, Clock::time_point start, std::chrono::nanoseconds cpu_time) {
    if (!is_pacing_) {
        return;
    }
    last_slice_ = Seconds(static_cast<double>(cycles) / cycles_per_second_);
    due_ = (start - due_ > max_lateness ? start : due_) + capped_wait(last_slice_);
    allowed_ += last_slice_;
    // The cap leaves out time for which the process was suspended, or blocked on its output.
    taken_ += std::min<Seconds>(Clock::now() - start, cpu_time + max_lateness);
}

Pacer::Clock::time_point Pacer::scale_rest(Clock::time_point end) const {
    if (!is_pacing_) {
        return end;
    }
    // An idle loop rests for the cycles that it skipped, and next_slice() already waits for those.
    const Clock::time_point now = Clock::now();
    const Seconds rest = Seconds(end - now) / speed_;
    return rest <= last_slice_ ? now : now + capped_wait(rest);
}

bool Pacer::take_overload_warning() {
    if (has_warned_ || taken_ < Seconds(1)) {
        return false;
    }
    has_warned_ = allowed_ < 0.95 * taken_;
    taken_ = allowed_ = {};
    return has_warned_;
}

} // namespace minuend
