#include "core/file_uses.hpp"

#include "core/error.hpp"
#include "core/files.hpp"

#include <filesystem>
#include <fmt/core.h>
#include <map>

namespace minuend {

namespace {

/// The same for all names of a file, which need not exist yet. Empty for anything but a regular file.
std::filesystem::path true_place(const std::string& path) {
    namespace fs = std::filesystem;
    std::error_code ignored;
    if (path.empty() || path.starts_with("/dev/std") || path.starts_with("/dev/fd/") ||
        fs::is_other(path, ignored)) {
        return {};
    }
    return fs::weakly_canonical(fs::absolute(path, ignored), ignored);
}

} // namespace

void require_distinct_files(std::vector<FileUse> uses) {
    // What is read but is no file is a built-in name, or will be refused by its reader.
    std::erase_if(uses, [](const FileUse& use) { return !use.is_written && !file_exists(use.path); });
    std::map<std::filesystem::path, const FileUse*> first_uses;
    for (const FileUse& use : uses) {
        const auto [first, is_new] = first_uses.emplace(true_place(use.path), &use);
        if (!is_new && !first->first.empty() && (use.is_written || first->second->is_written)) {
            throw Error(
                fmt::format("{} and {} are the same file, '{}'", first->second->flag, use.flag, use.path));
        }
    }
}

} // namespace minuend
