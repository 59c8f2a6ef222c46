#include "frontend/assembler/image_formats.hpp"

#include "core/error.hpp"
#include "core/io/compression.hpp"
#include "core/words.hpp"

#include <fmt/core.h>

namespace minuend {

namespace {

/// One signed number on each line, which is what other SUBLEQ tools read.
void write_decimal_image(OutputFile& file, const Bytes& image, unsigned word_bytes) {
    for (std::size_t offset = 0; offset < image.size(); offset += word_bytes) {
        file.write(fmt::format("{}\n", sign_extend(load_word(&image[offset], word_bytes), 8 * word_bytes)));
    }
}

void write_hex_image(OutputFile& file, const Bytes& image) {
    constexpr std::size_t bytes_per_line = 16;
    for (std::size_t offset = 0; offset < image.size(); ++offset) {
        const bool ends_line = (offset + 1) % bytes_per_line == 0 || offset + 1 == image.size();
        file.write(fmt::format("{:02x}{}", image[offset], ends_line ? '\n' : ' '));
    }
}

} // namespace

void write_image(OutputFile& file, const Bytes& image, unsigned word_bytes) {
    const std::string extension = extension_of(file.path());
    if (unpacked_path(file.path()) != file.path()) {
        throw Error(fmt::format("cannot write '{}': write a plain image, and compress that", file.path()));
    }
    if (extension == ".dec") {
        write_decimal_image(file, image, word_bytes);
    } else if (extension == ".hex") {
        write_hex_image(file, image);
    } else {
        file.write(image);
    }
}

} // namespace minuend
