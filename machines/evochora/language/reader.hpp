#pragma once

#include "machines/evochora/language/line.hpp"

namespace minuend::evochora {

inline constexpr std::size_t max_source_lines = 2'000'000;
inline constexpr std::size_t max_line_tokens = 256;
inline constexpr std::size_t max_file_depth = 64;

/// The statements of the sources in turn, with each `.FILE` replaced by the file that it names.
std::vector<Line> read_lines(const std::vector<Source>& sources,
                             const std::vector<std::string>& include_folders, Diagnostics& diagnostics);

} // namespace minuend::evochora
