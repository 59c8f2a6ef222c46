#include "frontend/cli/output_paths.hpp"

#include "core/files.hpp"

#include <filesystem>

namespace minuend {

void check_distinct_files(const std::vector<FileUse>& uses) {
    for (const std::string_view left_out : {"--restore", "--save"}) {
        std::vector<FileUse> rest = uses;
        std::erase_if(rest, [&](const FileUse& use) { return use.flag == left_out; });
        require_distinct_files(std::move(rest));
    }
}

void check_writable(const std::string& path) {
    // Opening a pipe twice would tell its reader that the data had ended.
    std::error_code ignored;
    if (!path.empty() && !std::filesystem::is_fifo(path, ignored)) {
        const OutputFile trial(path);
    }
}

} // namespace minuend
