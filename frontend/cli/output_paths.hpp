#pragma once

#include "core/io/file_uses.hpp"

namespace minuend {

/// Refuses two outputs with one path, and an output that would replace an input. Only `--save` may replace
/// the file of `--restore`.
void check_distinct_files(const std::vector<FileUse>& uses);

/// The same check for a snapshot or a screenshot that the user requests during a run. It may replace the file
/// of `--restore` or `--save`, or of `--screenshot`, respectively.
void check_snapshot_path(std::vector<FileUse> uses, const std::string& path);
void check_screenshot_path(std::vector<FileUse> uses, const std::string& path);

/// Throws an Error if no file could be written at `path`, without creating one. An empty path passes.
void check_writable(const std::string& path);

} // namespace minuend
