#pragma once

#include "machines/evochora/language/declarations.hpp"
#include "machines/evochora/language/image_builder.hpp"

namespace minuend::evochora {

// The assembler's passes, in order. collect_definitions() follows the first, and collect_declarations() the
// second.

/// Splits the sources into statements, replacing each `.FILE` by the file that it names. In reader.cpp.
std::vector<Line> read_lines(const std::vector<Source>& sources,
                             const std::vector<std::string>& include_folders, Diagnostics& diagnostics);
/// Replaces each use of a macro, and each `.INCLUDE`, by its body. In expander.cpp.
std::vector<Line> expand(std::vector<Line> lines, const Definitions& definitions, Diagnostics& diagnostics);
/// Turns statements into cells, leaving labels for ImageBuilder::link(). In encoder.cpp.
ImageBuilder encode(const std::vector<Line>& lines, const Definitions& definitions,
                    const Declarations& declarations, unsigned axes, Diagnostics& diagnostics);
/// A row for each instruction and placed cell: its position, its cells and its source line. In listing.cpp.
std::string listing_of(const ImageBuilder& builder, unsigned payload_bits);

} // namespace minuend::evochora
