#include "machines/state/host_log.hpp"

#include "core/words.hpp"

#include <algorithm>
#include <utility>

namespace minuend {

namespace {

// A stream is stored as its length, then the differences between neighbouring events, which compress far
// better than the values. Events go through the archive in batches, for speed.
constexpr std::size_t delta_bytes = 8;
constexpr std::size_t event_bytes = 2 * delta_bytes;
constexpr std::uint64_t events_per_batch = 1024;

void serialize_events(Archive& archive, HostEvents::Stream& stream) {
    std::uint64_t count = stream.size();
    archive(count);
    auto next = stream.cbegin();
    Word stamp = 0;
    Word value = 0;
    for (Bytes batch; count != 0; count -= batch.size() / event_bytes) {
        batch.resize(std::min(count, events_per_batch) * event_bytes);
        for (std::size_t at = 0; !archive.is_loading() && at < batch.size(); at += event_bytes, ++next) {
            const auto bits = static_cast<Word>(next->value);
            store_word(&batch[at], delta_bytes, next->stamp - std::exchange(stamp, next->stamp));
            store_word(&batch[at + delta_bytes], delta_bytes, bits - std::exchange(value, bits));
        }
        archive.raw(batch);
        for (std::size_t at = 0; archive.is_loading() && at < batch.size(); at += event_bytes) {
            stamp += load_word(&batch[at], delta_bytes);
            value += load_word(&batch[at + delta_bytes], delta_bytes);
            stream.push_back({stamp, static_cast<std::int64_t>(value)});
        }
    }
}

} // namespace

std::size_t HostEvents::size() const {
    return channels[0].size() + channels[1].size() + channels[2].size() + clock.size();
}

void HostEvents::serialize(Archive& archive) {
    for (std::size_t index = 0; index < stream_count; ++index) {
        serialize_events(archive, stream(index));
    }
}

void HostLog::append(std::size_t stream, HostEvents::Event event) {
    events_.stream(stream).push_back(event);
    ++next_[stream];
}

void HostLog::record(Channel channel, Input input, std::uint64_t stamp) {
    const auto index = static_cast<std::size_t>(channel);
    const bool ended = input.status == Input::Status::ended;
    if (input.status == Input::Status::ready) {
        append(index, {stamp, input.value});
    } else if (std::exchange(state_.ended[index], ended) != ended) {
        append(index, {stamp, ended ? HostEvents::now_ended : HostEvents::now_pending});
    }
}

std::chrono::nanoseconds HostLog::record_time(std::chrono::nanoseconds time, std::uint64_t stamp) {
    if (std::exchange(reading_stamp_, stamp) != stamp) {
        unrecorded_readings_ = 0;
    }
    const std::optional<std::chrono::nanoseconds> last = state_.time;
    if (last && time >= *last && time - *last < std::chrono::milliseconds(1)) {
        ++unrecorded_readings_;
        return *last;
    }
    // Readings with one stamp replay one event each, so the earlier ones need events too.
    for (; last && unrecorded_readings_ != 0; --unrecorded_readings_) {
        append(HostEvents::clock_index, {stamp, last->count()});
    }
    append(HostEvents::clock_index, {stamp, time.count()});
    state_.time = time;
    return time;
}

const HostEvents::Event* HostLog::due(std::size_t stream, std::uint64_t stamp) {
    HostEvents::Stream& events = events_.stream(stream);
    std::size_t& next = next_[stream];
    if (next == events.size() && refill(stream, stamp, events)) {
        next = 0;
    }
    return next < events.size() && events[next].stamp <= stamp ? &events[next] : nullptr;
}

Input HostLog::replay(Channel channel, std::uint64_t stamp) {
    const auto index = static_cast<std::size_t>(channel);
    if (const HostEvents::Event* event = due(index, stamp)) {
        ++next_[index];
        if (event->value != HostEvents::now_pending && event->value != HostEvents::now_ended) {
            return {Input::Status::ready, static_cast<std::int32_t>(event->value)};
        }
        state_.ended[index] = event->value == HostEvents::now_ended;
    }
    return {state_.ended[index] ? Input::Status::ended : Input::Status::pending};
}

std::optional<std::chrono::nanoseconds> HostLog::replay_time(std::uint64_t stamp) {
    // A changed program may read the clock less often than the recorded one, so events can be skipped.
    while (const HostEvents::Event* event = due(HostEvents::clock_index, stamp)) {
        ++next_[HostEvents::clock_index];
        state_.time = std::chrono::nanoseconds(event->value);
        if (event->stamp == stamp) {
            break;
        }
    }
    return state_.time;
}

HostEvents HostLog::take_events() {
    next_ = {};
    return std::exchange(events_, {});
}

void HostLog::seek(std::uint64_t stamp, const State& state) {
    state_ = state;
    for (std::size_t index = 0; index < next_.size(); ++index) {
        const HostEvents::Stream& events = events_.stream(index);
        next_[index] =
            std::ranges::lower_bound(events, stamp, {}, &HostEvents::Event::stamp) - events.begin();
    }
}

void HostLog::truncate() {
    for (std::size_t index = 0; index < next_.size(); ++index) {
        events_.stream(index).resize(next_[index]);
    }
}

void HostLog::drop_before(std::uint64_t stamp) {
    for (std::size_t index = 0; index < next_.size(); ++index) {
        HostEvents::Stream& events = events_.stream(index);
        for (; next_[index] != 0 && events.front().stamp < stamp; --next_[index]) {
            events.pop_front();
        }
    }
}

} // namespace minuend
