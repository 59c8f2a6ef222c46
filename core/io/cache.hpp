#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace minuend {

/// The path of a file or folder in the user's cache of `kind`, named after a hash of `key`. If it is missing
/// or damaged, `make` is called to write it at a given path, under a lock that other processes wait for.
std::string cached_file(std::string_view kind, std::string_view key, std::string_view extension,
                        const std::function<void(const std::string& path)>& make);

} // namespace minuend
