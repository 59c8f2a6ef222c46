#include "core/io/file_uses.hpp"

#include "core/error.hpp"
#include "core/files.hpp"

#include <filesystem>
#include <fmt/core.h>
#include <map>

namespace minuend {

namespace {

/// The canonical path of a regular file, which need not exist yet. Empty for a device or a pipe.
std::string regular_file_path(const std::string& path) {
    std::error_code ignored;
    const bool is_special = path.empty() || path.starts_with("/dev/std") || path.starts_with("/dev/fd/") ||
                            std::filesystem::is_other(path, ignored);
    return is_special ? "" : true_path(path);
}

} // namespace

std::string true_path(const std::string& path) {
    namespace fs = std::filesystem;
    constexpr int max_links = 40;
    std::error_code problem;
    fs::path resolved = fs::absolute(path, problem);
    // weakly_canonical() does not follow a dangling link, but a write would.
    for (int links = 0; links < max_links; ++links) {
        resolved = fs::weakly_canonical(resolved, problem);
        const fs::path next = fs::read_symlink(resolved, problem);
        if (problem) {
            break;
        }
        resolved = resolved.parent_path() / next;
    }
    return resolved;
}

void require_distinct_files(std::vector<FileUse> uses) {
    // An input that is not a file is a built-in name, or will be refused by its reader.
    std::erase_if(uses, [](const FileUse& use) { return !use.is_written && !file_exists(use.path); });
    std::map<std::string, const FileUse*> first_uses;
    for (const FileUse& use : uses) {
        const auto [first, is_new] = first_uses.emplace(regular_file_path(use.path), &use);
        if (!is_new && !first->first.empty() && (use.is_written || first->second->is_written)) {
            throw Error(
                fmt::format("{} and {} are the same file, '{}'", first->second->flag, use.flag, use.path));
        }
    }
}

} // namespace minuend
