#pragma once

#include "core/io/file_uses.hpp"

#include <set>

namespace minuend {

/// Lists the files that its thread reads while it lives. So a command learns of the inputs that no flag
/// names, such as includes, `extends` files and symbols, whichever loader finds them.
class InputLog {
public:
    InputLog();
    InputLog(const InputLog&) = delete;
    InputLog& operator=(const InputLog&) = delete;
    ~InputLog();

    /// Tells each of this thread's logs.
    static void note(const std::string& path);

    const std::set<std::string>& paths() const { return paths_; }
    /// `uses`, followed by the files that were read and that it does not name as inputs.
    std::vector<FileUse> added_to(std::vector<FileUse> uses) const;

private:
    InputLog* outer_;
    std::set<std::string> paths_;
};

} // namespace minuend
