#pragma once

#include "machines/state/snapshot_file.hpp"

namespace minuend {

/// Answers that a host gave, each with the count of instructions done when it was asked.
struct HostEvents {
    struct Event {
        std::uint64_t instruction = 0;
        std::int64_t value = 0;
    };
    using Stream = std::vector<Event>;

    // A channel holds each value that was read. Where it had none to give, it holds only the changes
    // between these two states. It starts as pending.
    static constexpr std::int64_t now_pending = std::int64_t{1} << 32;
    static constexpr std::int64_t now_ended = now_pending + 1;

    std::array<Stream, 3> channels; ///< in the order of Channel
    Stream clock;                   ///< nanoseconds; a reading holds until the next

    /// A channel by its number, or after those the clock.
    Stream& stream(std::size_t index) { return index < channels.size() ? channels[index] : clock; }
    std::size_t size() const;
    /// Loading adds to the events that are there.
    void serialize(Archive& archive);
};

/// How far a recorded run is known to have got.
struct RunMark {
    Counters counters;
    Stop stop = Stop::limit;
    bool has_checksum = false; ///< a killed run leaves none
    std::uint32_t state_checksum = 0;

    void serialize(Archive& archive);
};

/// A run: where it started, and all that came in from outside. The file is a block for `start`, then
/// any number of blocks with events and a mark. No event is earlier than a mark that precedes it.
struct Recording {
    static constexpr BlockFormat format{"recording", 1};

    StoredSnapshot start;
    BlockReader events; ///< at the first block of them; they are read as a replay needs them
    RunMark end;

    /// Limits under which a replay does all that the recorded run did, and no more.
    Limits limits() const;
    /// False if the machine has not ended as the recorded run did.
    bool agrees_with(Machine& machine) const;
};

/// Takes a file that was cut short for as far as it goes. Refuses a newer one, or one that is damaged near
/// its start or at its end, with the reason. Other damage is found by the replay.
Recording decode_recording(std::span<const std::uint8_t> file, const std::string& name);
Recording read_recording(const std::string& path);

} // namespace minuend
