#pragma once

#include "machines/state/host_log.hpp"
#include "machines/state/snapshot_file.hpp"

namespace minuend {

/// The progress of a recorded run, stored with each block.
struct RunMark {
    Counters counters;
    Stop stop = Stop::limit;
    bool has_checksum = false; ///< only the last block of a finished run has one
    std::uint32_t state_checksum = 0;

    void serialize(Archive& archive);
};

/// A run's starting snapshot and host events. The file is a block for `start`, then any number of blocks with
/// events and a mark. No event is earlier than a mark that precedes it.
struct Recording {
    static constexpr BlockFormat format{"recording", 1};

    StoredSnapshot start;
    BlockReader events; ///< positioned at the first block of events
    RunMark end;

    /// Limits under which a replay does all that the recorded run did, and no more.
    Limits limits() const;
    /// False if the machine has not ended as the recorded run did.
    bool agrees_with(Machine& machine) const;
};

/// Accepts a truncated file, up to its last whole block. Throws Error for a newer version, or for damage near
/// the start or at the end. The replay finds any other damage.
Recording decode_recording(std::span<const std::uint8_t> file, const std::string& name);
Recording read_recording(const std::string& path);

} // namespace minuend
