#include "core/io/work_folder.hpp"

#include "core/error.hpp"
#include "core/files.hpp"
#include "core/io/descriptor.hpp"

#include <cstdlib>
#include <filesystem>
#include <fmt/core.h>

namespace minuend {

WorkFolder::WorkFolder() {
    const char* chosen = std::getenv("TMPDIR");
    const std::filesystem::path parent =
        std::filesystem::absolute(chosen == nullptr || *chosen == '\0' ? "/tmp" : chosen);
    folder_ = parent / "minuend-XXXXXX";
    if (mkdtemp(folder_.data()) == nullptr) {
        throw Error(fmt::format("cannot make a folder in {}: {}", parent.string(), last_system_error()));
    }
}

WorkFolder::~WorkFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(folder_, ignored);
}

std::string WorkFolder::path(std::string_view name) const {
    return fmt::format("{}/{}", folder_, name);
}

void WorkFolder::write(std::string_view name, std::string_view text) const {
    std::error_code reported_by_write_file;
    std::filesystem::create_directories(std::filesystem::path(path(name)).parent_path(),
                                        reported_by_write_file);
    write_file(path(name), text);
}

} // namespace minuend
