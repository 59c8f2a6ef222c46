#pragma once

#include <string>
#include <string_view>

namespace minuend {

/// A new temporary folder, removed with all that it holds.
class WorkFolder {
public:
    WorkFolder();
    WorkFolder(const WorkFolder&) = delete;
    WorkFolder& operator=(const WorkFolder&) = delete;
    ~WorkFolder();

    const std::string& folder() const { return folder_; }
    std::string path(std::string_view name) const;
    /// Creates any missing parent folders.
    void write(std::string_view name, std::string_view text) const;

private:
    std::string folder_;
};

} // namespace minuend
