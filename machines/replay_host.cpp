#include "machines/replay_host.hpp"

#include <utility>

namespace minuend {

bool ReplayHost::skip_ahead() {
    skipping_ = next_input_[last_channel_] < recording_.events.channels[last_channel_].size();
    return skipping_;
}

Input ReplayHost::read(Channel channel, const Counters& at) {
    const auto index = static_cast<std::size_t>(channel);
    const HostEvents::Stream& events = recording_.events.channels[index];
    const bool early = std::exchange(skipping_, false);
    std::size_t& next = next_input_[index];
    last_channel_ = index;
    if (next < events.size() && (early || events[next].instruction <= at.instructions)) {
        const std::int64_t value = events[next++].value;
        if (value != HostEvents::now_pending && value != HostEvents::now_ended) {
            return {Input::Status::ready, static_cast<std::int32_t>(value)};
        }
        ended_[index] = value == HostEvents::now_ended;
    }
    return {ended_[index] ? Input::Status::ended : Input::Status::pending};
}

std::chrono::nanoseconds ReplayHost::now(const Counters& at) {
    const HostEvents::Stream& readings = recording_.events.clock;
    if (recording_.start.host.virtual_clock || readings.empty()) {
        return outer_.now(at);
    }
    // A changed program may read the clock less often than the recorded one.
    while (next_reading_ < readings.size() && readings[next_reading_].instruction < at.instructions) {
        ++next_reading_;
    }
    if (next_reading_ < readings.size() && readings[next_reading_].instruction == at.instructions) {
        ++next_reading_;
    }
    return std::chrono::nanoseconds(readings[std::max<std::size_t>(next_reading_, 1) - 1].value);
}

bool ReplayHost::rest(std::chrono::nanoseconds duration) {
    // The guest must hear what it heard then, whether or not the outer host really waits.
    if (recording_.start.host.virtual_clock) {
        return false;
    }
    outer_.rest(duration);
    return true;
}

} // namespace minuend
