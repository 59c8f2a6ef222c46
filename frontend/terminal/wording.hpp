#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace minuend {

/// "[#####...............]  25%"
std::string progress_bar(double share);
/// 1234567 as "1.23 M", to stand before a unit.
std::string format_rate(double per_second);
/// "1 word", "1,024 words".
std::string counted(std::uint64_t count, std::string_view noun);
/// A path without its folders.
std::string file_name_of(std::string_view path);
/// Quotes a word if a shell would otherwise change it.
std::string quoted_for_shell(const std::string& word);

} // namespace minuend
