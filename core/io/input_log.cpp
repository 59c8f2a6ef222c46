#include "core/io/input_log.hpp"

#include "core/io/resources.hpp"

#include <utility>

namespace minuend {

namespace {

thread_local InputLog* innermost_input_log = nullptr;

} // namespace

InputLog::InputLog() : outer_(std::exchange(innermost_input_log, this)) {}

InputLog::~InputLog() {
    innermost_input_log = outer_;
}

void InputLog::note(const std::string& path) {
    if (path.starts_with(builtin_prefix)) {
        return;
    }
    for (InputLog* log = innermost_input_log; log != nullptr; log = log->outer_) {
        log->paths_.insert(path);
    }
}

std::vector<FileUse> InputLog::added_to(std::vector<FileUse> uses) const {
    std::set<std::string> unnamed = paths_;
    for (const FileUse& use : uses) {
        if (!use.is_written) {
            unnamed.erase(use.path);
        }
    }
    for (const std::string& path : unnamed) {
        uses.push_back({"an input", path});
    }
    return uses;
}

} // namespace minuend
