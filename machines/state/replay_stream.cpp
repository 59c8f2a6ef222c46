#include "machines/state/replay_stream.hpp"

namespace minuend {

const HostEvents::Event* ReplayStream::due_by(std::uint64_t instruction) {
    while (next_ == events_.size() && !has_ended_ && mark_.counters.instructions <= instruction) {
        read_block();
    }
    return next_ < events_.size() && events_[next_].instruction <= instruction ? &events_[next_] : nullptr;
}

void ReplayStream::read_block() {
    HostEvents events;
    has_ended_ = !reader_.try_read([&](Archive& archive) { archive(events, mark_); });
    events_ = std::move(events.stream(index_));
    next_ = 0;
}

} // namespace minuend
