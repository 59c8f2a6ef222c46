#include "machines/state/replay_host.hpp"

#include "core/error.hpp"

#include <utility>

namespace minuend {

ReplayHost::ReplayHost(const Recording& recording, Host& outer)
    : outer_(outer), virtual_clock_(recording.start.metadata().host.virtual_clock),
      virtual_lead_(recording.start.metadata().host.virtual_lead),
      readers_(HostEvents::stream_count, {recording.events}) {}

bool ReplayHost::refill(std::size_t stream, std::uint64_t stamp, HostEvents::Stream& events) {
    StreamReader& reader = readers_[stream];
    try {
        while (!failure_ && !reader.has_ended && reader.mark.counters.instructions <= stamp) {
            HostEvents block;
            reader.has_ended =
                !reader.blocks.try_read([&](Archive& archive) { archive(block, reader.mark); });
            if (!block.stream(stream).empty()) {
                events = std::move(block.stream(stream));
                return true;
            }
        }
    } catch (const Error&) {
        failure_ = std::current_exception(); // Throwing would leave the engine in mid-instruction.
    }
    return false;
}

void ReplayHost::check() const {
    if (failure_) {
        std::rethrow_exception(failure_);
    }
}

bool ReplayHost::skip_ahead() {
    skipping_ = due(static_cast<std::size_t>(last_channel_), unlimited) != nullptr;
    check();
    return skipping_;
}

Input ReplayHost::read(Channel channel, const Counters& at) {
    last_channel_ = channel;
    return replay(channel, std::exchange(skipping_, false) ? unlimited : at.instructions);
}

std::chrono::nanoseconds ReplayHost::now(const Counters& at) {
    if (virtual_clock_) {
        return advanced(outer_.now(at), virtual_lead_);
    }
    if (const std::optional<std::chrono::nanoseconds> time = replay_time(at.instructions)) {
        return *time;
    }
    // A changed program may read the clock sooner than the recorded one did.
    const HostEvents::Event* first = due(HostEvents::clock_index, unlimited);
    return first != nullptr ? std::chrono::nanoseconds(first->value) : outer_.now(at);
}

bool ReplayHost::rest(std::chrono::nanoseconds duration) {
    // Return what the recorded run's host did, whether or not the outer host sleeps.
    if (virtual_clock_) {
        return false;
    }
    outer_.rest(duration);
    return true;
}

} // namespace minuend
