#pragma once

#include "machines/state/snapshot_file.hpp"

#include <optional>

namespace minuend {

/// A snapshot file, with the CRC-32 of the image that its machine booted. That is an optional last section,
/// which other readers of snapshots skip.
struct SavedRun {
    StoredSnapshot snapshot;
    std::optional<std::uint32_t> image_checksum;
};

/// Throws an Error as StoredSnapshot::open() does.
SavedRun open_saved_run(const std::string& path);
void write_saved_run(const std::string& path, Snapshot metadata, Machine& machine,
                     std::optional<std::uint32_t> image_checksum);

} // namespace minuend
