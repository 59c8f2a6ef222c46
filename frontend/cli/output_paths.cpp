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

void check_snapshot_path(std::vector<FileUse> uses, const std::string& path) {
    std::erase_if(uses, [](const FileUse& use) { return use.flag == "--restore" || use.flag == "--save"; });
    uses.push_back({"the snapshot", path, true});
    require_distinct_files(std::move(uses));
}

void check_screenshot_path(std::vector<FileUse> uses, const std::string& path) {
    std::erase_if(uses, [](const FileUse& use) { return use.flag == "--screenshot"; });
    uses.push_back({"the screenshot", path, true});
    check_distinct_files(uses);
}

void check_writable(const std::string& path) {
    // Opening and closing a FIFO would give its reader an end of file.
    std::error_code ignored;
    if (!path.empty() && !std::filesystem::is_fifo(path, ignored)) {
        const OutputFile probe(path);
    }
}

} // namespace minuend
