#pragma once

#include "core/program.hpp"

// The text files that hold an image's debugging information, and lie beside it.
namespace minuend {

// A symbol file is text: the line `minuend-symbols 1`, then an address and a name on each line.

std::string format_symbols(const SymbolTable& symbols);
/// Throws SourceError for anything but a symbol file of a known version.
SymbolTable parse_symbols(const Source& source);

/// Where an image's symbols are kept: `pi.img` and `pi.img.xz` both give `pi.img.sym`.
std::string symbol_file_of(const std::string& image_path);
/// The symbols kept beside an image; none if it has no symbol file.
SymbolTable read_symbols_of(const std::string& image_path);

// A line file is text: `minuend-lines 1`, then rows of an address and a line number, in address order. The
// row `file PATH` says which source the next rows are in. Line 0 starts code whose source is unknown.

std::string format_lines(const std::vector<SourceLine>& lines);
/// Throws SourceError unless it is a line file of a known version. Paths are relative to its folder.
std::vector<SourceLine> parse_lines(const Source& source);

/// Where an image's source lines are kept: `pi.img` and `pi.img.xz` both give `pi.img.lines`.
std::string line_file_of(const std::string& image_path);
/// The lines kept beside an image; none if it has no line file.
std::vector<SourceLine> read_lines_of(const std::string& image_path);

/// A source that debugging information names. If it cannot be read, it has the name and no text.
Source source_if_readable(const std::string& path);

} // namespace minuend
