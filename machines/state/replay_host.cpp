#include "machines/state/replay_host.hpp"

#include "core/error.hpp"

#include <utility>

namespace minuend {

ReplayHost::ReplayHost(const Recording& recording, Host& outer)
    : outer_(outer),
      virtual_clock_(recording.start.outline().host.virtual_clock), channels_{{{recording, 0},
                                                                               {recording, 1},
                                                                               {recording, 2}}},
      clock_(recording, channels_.size()) {}

const HostEvents::Event* ReplayHost::due_by(ReplayStream& stream, std::uint64_t instruction) {
    try {
        return failure_ ? nullptr : stream.due_by(instruction);
    } catch (const Error&) {
        failure_ = std::current_exception();
        return nullptr;
    }
}

void ReplayHost::check() const {
    if (failure_) {
        std::rethrow_exception(failure_);
    }
}

bool ReplayHost::skip_ahead() {
    skipping_ = due_by(channels_[last_channel_], unlimited) != nullptr;
    check();
    return skipping_;
}

Input ReplayHost::read(Channel channel, const Counters& at) {
    const auto index = static_cast<std::size_t>(channel);
    const bool early = std::exchange(skipping_, false);
    last_channel_ = index;
    if (const HostEvents::Event* event = due_by(channels_[index], early ? unlimited : at.instructions)) {
        const std::int64_t value = event->value;
        channels_[index].pop();
        if (value != HostEvents::now_pending && value != HostEvents::now_ended) {
            return {Input::Status::ready, static_cast<std::int32_t>(value)};
        }
        ended_[index] = value == HostEvents::now_ended;
    }
    return {ended_[index] ? Input::Status::ended : Input::Status::pending};
}

std::chrono::nanoseconds ReplayHost::now(const Counters& at) {
    if (virtual_clock_) {
        return outer_.now(at);
    }
    // A changed program may read the clock less often than the recorded one, or sooner.
    while (const HostEvents::Event* event = due_by(clock_, at.instructions)) {
        reading_ = std::chrono::nanoseconds(event->value);
        clock_.pop();
        if (event->instruction == at.instructions) {
            break;
        }
    }
    if (reading_) {
        return *reading_;
    }
    const HostEvents::Event* first = due_by(clock_, unlimited);
    return first != nullptr ? std::chrono::nanoseconds(first->value) : outer_.now(at);
}

bool ReplayHost::rest(std::chrono::nanoseconds duration) {
    // The guest must hear what it heard then, whether or not the outer host really waits.
    if (virtual_clock_) {
        return false;
    }
    outer_.rest(duration);
    return true;
}

} // namespace minuend
