#pragma once

#include "core/program.hpp"

namespace minuend {

// A line file is text: `minuend-lines 1`, then rows of an address and a line number, in address order. The
// row `file PATH` says which source the next rows are in. Line 0 starts code whose source is unknown.

std::string format_lines(const std::vector<SourceLine>& lines);
/// Throws SourceError for anything but a line file of a known version. A relative path starts at the file.
std::vector<SourceLine> parse_lines(const Source& source);

/// Where an image's source lines are kept: `pi.img` and `pi.img.xz` both give `pi.img.lines`.
std::string line_file_of(const std::string& image_path);
/// The lines kept beside an image; none if it has no line file.
std::vector<SourceLine> read_lines_of(const std::string& image_path);

/// A source that debugging information names. If it cannot be read, it has the name and no text.
Source source_if_readable(const std::string& path);

} // namespace minuend
