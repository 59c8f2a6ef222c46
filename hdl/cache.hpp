#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace minuend::hdl {

/// The path of a file in the user's cache, named after a hash of `recipe`. If it is not there yet,
/// `make` is asked to write it to a path that it is given. Other processes wait for the result.
std::string cached_file(std::string_view recipe, std::string_view extension,
                        const std::function<void(const std::string& path)>& make);

/// A new temporary folder, removed with all that it holds.
class WorkFolder {
public:
    WorkFolder();
    WorkFolder(const WorkFolder&) = delete;
    WorkFolder& operator=(const WorkFolder&) = delete;
    ~WorkFolder();

    const std::string& folder() const { return folder_; }
    std::string path(std::string_view name) const;
    /// Makes any folders on the way.
    void write(std::string_view name, std::string_view text) const;

private:
    std::string folder_;
};

} // namespace minuend::hdl
