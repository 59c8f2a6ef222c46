#include "frontend/run/guest_clock.hpp"

#include <algorithm>

namespace minuend {

std::chrono::nanoseconds GuestClock::base_time(const Counters& at) const {
    return is_virtual_ ? virtual_time(at.cycles, clock_rate_)
                       : SteadyClock::now().time_since_epoch() + steady_offset_;
}

void GuestClock::save(HostState& state, const Counters& at) const {
    state.virtual_clock = is_virtual_;
    state.time = (is_virtual_ ? advanced(base_time(at), lead_) : last_reading_).count();
    state.virtual_lead = is_virtual_ ? lead_.count() : 0;
}

void GuestClock::restore(const HostState& saved, const Counters& at) {
    last_reading_ = std::chrono::nanoseconds(std::max<std::int64_t>(saved.time, 0));
    // Virtual time is negative only once a very slow machine's has wrapped.
    const std::chrono::nanoseconds base = base_time(at);
    lead_ = base.count() >= 0 && last_reading_ > base ? last_reading_ - base : std::chrono::nanoseconds();
}

std::chrono::nanoseconds last_clock_reading(const Machine& machine) {
    const Bus& bus = machine.bus();
    const auto clock = std::ranges::find(bus.slots(), "clock", &Bus::Slot::type);
    if (clock == bus.slots().end() || bus.shape().word_bits < 32) {
        return {};
    }
    const auto word = [&](Address index) {
        return bus.peek(clock->at + (index << bus.shape().address_shift)).value_or(0);
    };
    if (word(0) > low_bits(32) || word(1) != 0 || word(2) >= 1'000'000'000) {
        return {};
    }
    return std::chrono::seconds(word(0)) + std::chrono::nanoseconds(word(2));
}

} // namespace minuend
