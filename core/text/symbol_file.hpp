#pragma once

#include "core/source.hpp"
#include "core/symbols.hpp"

#include <string>

namespace minuend {

// A symbol file is text: the line `minuend-symbols 1`, then an address and a name on each line.

std::string format_symbols(const SymbolTable& symbols);
/// Throws SourceError for anything but a symbol file of a known version.
SymbolTable parse_symbols(const Source& source);

/// Where an image's symbols are kept: `pi.img` and `pi.img.xz` both give `pi.img.sym`.
std::string symbol_file_of(const std::string& image_path);
/// The symbols kept beside an image; none if it has no symbol file.
SymbolTable read_symbols_of(const std::string& image_path);

} // namespace minuend
