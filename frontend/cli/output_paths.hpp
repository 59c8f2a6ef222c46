#pragma once

#include "core/io/file_uses.hpp"

namespace minuend {

/// Refuses two outputs with one path, and an output that would replace an input. Only `--save` may replace
/// the file of `--restore`.
void check_distinct_files(const std::vector<FileUse>& uses);

/// The same for a snapshot or a screenshot that is asked for while a command with these `uses` runs. It may
/// replace the files of the flags for its own kind.
void check_snapshot_path(std::vector<FileUse> uses, const std::string& path);
void check_screenshot_path(std::vector<FileUse> uses, const std::string& path);

/// Throws an Error if a file could not be written there, and leaves nothing behind. An empty path passes.
void check_writable(const std::string& path);

} // namespace minuend
