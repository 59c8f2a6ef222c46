#pragma once

#include "core/file_uses.hpp"

namespace minuend {

/// Refuses two outputs with one path, and an output that would replace an input. Only `--save` may replace
/// the file of `--restore`.
void check_distinct_files(const std::vector<FileUse>& uses);

/// Throws an Error if a file could not be written there, and leaves nothing behind. An empty path passes.
void check_writable(const std::string& path);

} // namespace minuend
