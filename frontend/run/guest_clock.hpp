#pragma once

#include "machines/snapshot.hpp"

namespace minuend {

/// The time that a guest sees: the time of day, or virtual time. It never steps back, so after a restore it
/// runs ahead of either by as much as the snapshot needs.
class GuestClock {
public:
    GuestClock(bool is_virtual, std::uint64_t clock_rate)
        : is_virtual_(is_virtual), clock_rate_(clock_rate) {}

    bool is_virtual() const { return is_virtual_; }
    std::chrono::nanoseconds read(const Counters& at) {
        return last_reading_ = advanced(base_time(at), lead_);
    }
    /// Real time since the last reading of the time of day.
    std::chrono::nanoseconds since_last_reading() const {
        return advanced(base_time({}), lead_) - last_reading_;
    }

    void save(HostState& state, const Counters& at) const;
    /// `at` is the restored machine's counters.
    void restore(const HostState& saved, const Counters& at);

private:
    using SteadyClock = std::chrono::steady_clock;

    std::chrono::nanoseconds base_time(const Counters& at) const;

    bool is_virtual_;
    std::uint64_t clock_rate_;
    /// The time of day is the steady clock plus this, so that setting the host's clock does not move it.
    std::chrono::nanoseconds steady_offset_ =
        std::chrono::system_clock::now().time_since_epoch() - SteadyClock::now().time_since_epoch();
    std::chrono::nanoseconds lead_{};
    std::chrono::nanoseconds last_reading_{};
};

/// The time in the words of the machine's clock, which is the guest's last reading; 0 if they hold no time.
std::chrono::nanoseconds last_clock_reading(const Machine& machine);

} // namespace minuend
