#include "frontend/debugger/gui/pace.hpp"

#include <algorithm>

namespace minuend::debug {

void Pace::restart() {
    credit_ = 1;
    credited_ = Clock::now();
}

std::uint64_t Pace::allowance() {
    if (!rate_) {
        restart();
        return unlimited;
    }
    const Clock::time_point now = Clock::now();
    const double elapsed = std::chrono::duration<double>(now - credited_).count();
    credited_ = now;
    // Time in which the machine stood still is not made up for.
    credit_ = std::min(std::max(credit_, 0.0) + elapsed * *rate_, 1 + *rate_ / 8);
    return static_cast<std::uint64_t>(credit_);
}

} // namespace minuend::debug
