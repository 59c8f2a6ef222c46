#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace minuend {

/// The path of a file or folder in the user's cache of `kind`, named after a hash of `recipe`. If it is
/// missing or damaged, `make` is asked to write it to a path that it is given. Other processes wait for that.
std::string cached_file(std::string_view kind, std::string_view recipe, std::string_view extension,
                        const std::function<void(const std::string& path)>& make);

} // namespace minuend
