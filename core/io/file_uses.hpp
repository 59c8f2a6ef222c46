#pragma once

#include <string>
#include <vector>

namespace minuend {

/// A file that a flag names. The path is empty if the flag was not given.
struct FileUse {
    std::string flag;
    std::string path;
    bool is_written = false;
};

/// The canonical name of a file or folder, which need not exist yet: absolute, with links resolved.
std::string true_path(const std::string& path);

/// Throws Error if a file that is written has another use as well. Devices and pipes may be shared.
void require_distinct_files(std::vector<FileUse> uses);

} // namespace minuend
