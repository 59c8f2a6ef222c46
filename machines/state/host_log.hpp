#pragma once

#include "core/archive.hpp"
#include "core/host.hpp"

#include <deque>
#include <optional>

namespace minuend {

/// A host's answers to read() and now(), as a stream of events for each channel and one for the clock.
struct HostEvents {
    struct Event {
        std::uint64_t stamp = 0; ///< when the guest asked; in a recording, the instruction count
        std::int64_t value = 0;
    };
    using Stream = std::deque<Event>;

    // A channel holds each value that was read. Of the reads that got no value, it holds only the changes
    // between these two states. It starts as pending.
    static constexpr std::int64_t now_pending = std::int64_t{1} << 32;
    static constexpr std::int64_t now_ended = now_pending + 1;
    static constexpr std::size_t clock_index = 3;
    static constexpr std::size_t stream_count = 4;

    std::array<Stream, clock_index> channels; ///< in the order of Channel
    Stream clock;                             ///< nanoseconds; a reading holds until the next

    Stream& stream(std::size_t index) { return index == clock_index ? clock : channels[index]; }
    std::size_t size() const;
    /// Loading appends to the streams.
    void serialize(Archive& archive);
};

/// Records a host's answers as events, and replays them. Recordings and the debugger's history both use it.
class HostLog {
public:
    /// What the events before the read position imply.
    struct State {
        std::array<bool, HostEvents::clock_index> ended{};
        std::optional<std::chrono::nanoseconds> time;
    };

    virtual ~HostLog() = default;

    // Recording. The read position must be at the end, and stays there. Stamps may not decrease.
    void record(Channel channel, Input input, std::uint64_t stamp);
    /// Returns the time to give the guest. It moves in steps of at least a millisecond, so that a guest
    /// that polls the clock adds few events.
    std::chrono::nanoseconds record_time(std::chrono::nanoseconds time, std::uint64_t stamp);

    // Replaying.
    /// The next event of a stream if its stamp is at most `stamp`; otherwise null.
    const HostEvents::Event* due(std::size_t stream, std::uint64_t stamp);
    Input replay(Channel channel, std::uint64_t stamp);
    /// Empty before the first recorded reading.
    std::optional<std::chrono::nanoseconds> replay_time(std::uint64_t stamp);

    const HostEvents& events() const { return events_; }
    /// Removes the events and keeps the state, for writing a recording a block at a time.
    HostEvents take_events();
    const State& state() const { return state_; }
    /// Moves the read position to the first events at or after `stamp`, where the state was `state`.
    void seek(std::uint64_t stamp, const State& state);
    /// Discards the events from the read position on.
    void truncate();
    /// Discards the events before both `stamp` and the read position.
    void drop_before(std::uint64_t stamp);

protected:
    /// Called when a stream is used up. May replace `events` with those that follow, and then returns true.
    virtual bool refill(std::size_t /*stream*/, std::uint64_t /*stamp*/, HostEvents::Stream& /*events*/) {
        return false;
    }

private:
    void append(std::size_t stream, HostEvents::Event event);

    HostEvents events_;
    std::array<std::size_t, HostEvents::stream_count> next_{}; ///< the read position in each stream
    State state_;
    std::uint64_t reading_stamp_ = 0;     ///< of the last clock reading
    std::size_t unrecorded_readings_ = 0; ///< with that stamp
};

} // namespace minuend
