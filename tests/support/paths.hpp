#pragma once

#include <string>
#include <string_view>

namespace minuend::test {

/// A file of the source tree, such as "firmware/esi/demo.s".
std::string source_path(std::string_view relative);
/// A file of the build tree, such as "minuend".
std::string build_path(std::string_view relative);

/// A new folder, removed again at the end of the test.
class Scratch {
public:
    Scratch();
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;
    ~Scratch();

    const std::string& folder() const { return folder_; }
    std::string path(std::string_view name) const;
    /// Makes any folders on the way, and returns the file's path.
    std::string write(std::string_view name, std::string_view bytes) const;
    std::string read(std::string_view name) const;

private:
    std::string folder_;
};

} // namespace minuend::test
