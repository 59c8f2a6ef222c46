#pragma once

#include "core/io/block_file.hpp"
#include "machines/snapshot.hpp"

// A machine's state may fill most of the host's memory, so these stream it between the machine and the file.
// A snapshot's metadata is a Snapshot whose `state` is empty.

namespace minuend {

inline constexpr BlockFormat snapshot_format{"snapshot", 1};

Snapshot metadata_of(const Machine& machine);
/// Saves or loads a snapshot's fields, and calls `state` in place of the state's bytes.
void serialize_metadata(Archive& archive, Snapshot& metadata, const std::function<void()>& state);
/// The same, with the state going from or to a machine.
void serialize_live(Archive& archive, Snapshot& metadata, Machine& machine);
void write_snapshot(const std::string& path, Snapshot metadata, Machine& machine);
/// The CRC-32 of save_state().
std::uint32_t state_checksum(Machine& machine);

/// A snapshot whose state stays in its file.
class StoredSnapshot {
public:
    /// Throws Error as read_snapshot() does.
    static StoredSnapshot open(const std::string& path);
    /// Reads a block that holds a snapshot and then `more`.
    StoredSnapshot(BlockReader& reader, const Fields& more);

    const Snapshot& metadata() const { return metadata_; }
    /// As restore_snapshot(). If this throws, the machine is left half restored.
    void restore(Machine& machine) const;

private:
    BlockReader block_;
    Snapshot metadata_;
};

/// As description_of(), for a machine that is to load a program instead of the saved state. Refuses a
/// description that would then read other files.
Description description_for_new_program(const Registry& registry, const Snapshot& snapshot,
                                        const std::vector<std::string>& overrides);

} // namespace minuend
