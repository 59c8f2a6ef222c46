#pragma once

#include "core/files.hpp"

namespace minuend {

/// Writes an image in the form that the file's extension names: `.dec` or `.hex` text, or else raw bytes.
void write_image(OutputFile& file, const Bytes& image, unsigned word_bytes);

} // namespace minuend
