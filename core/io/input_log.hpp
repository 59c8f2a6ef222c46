#pragma once

#include "core/io/file_uses.hpp"

#include <set>

namespace minuend {

/// Records the files that its thread reads during its lifetime. This is how a command finds the inputs that
/// no flag names, such as includes, `extends` files and symbols.
class InputLog {
public:
    InputLog();
    InputLog(const InputLog&) = delete;
    InputLog& operator=(const InputLog&) = delete;
    ~InputLog();

    /// Adds a path to each of this thread's logs.
    static void note(const std::string& path);

    const std::set<std::string>& paths() const { return paths_; }
    /// `uses`, followed by the files that were read and that it does not name as inputs.
    std::vector<FileUse> added_to(std::vector<FileUse> uses) const;

private:
    InputLog* outer_;
    std::set<std::string> paths_;
};

} // namespace minuend
