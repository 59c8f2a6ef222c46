#pragma once

#include "core/io/file_uses.hpp"
#include "core/program.hpp"

namespace minuend::assembler {

/// The paths of a linked program's output files.
struct ImageFiles {
    std::string image;
    std::string listing;
    std::string symbols; ///< if not beside the image
    bool no_symbols = false;
};

/// Writes all of the files or none. It refuses to replace one of `inputs`, or a source of the program.
void write_image_files(const ImageFiles& paths, const Program& program, unsigned word_bytes,
                       std::vector<FileUse> inputs);

} // namespace minuend::assembler
