#pragma once

#include "core/io/work_folder.hpp"

namespace minuend::test {

/// A file of the source tree, such as "firmware/esi/demo.s".
std::string source_path(std::string_view relative);
/// A file of the build tree, such as "minuend".
std::string build_path(std::string_view relative);

/// A new folder, removed again at the end of the test.
class Scratch : public WorkFolder {
public:
    /// Makes any folders on the way, and returns the file's path.
    std::string write(std::string_view name, std::string_view bytes) const;
    std::string read(std::string_view name) const;
};

} // namespace minuend::test
