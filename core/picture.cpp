#include "core/picture.hpp"

#include "core/error.hpp"
#include "core/files.hpp"

#include <fmt/core.h>
#include <png.h>

namespace minuend {

namespace {

constexpr std::uint64_t max_png_bytes = 256 << 20;
constexpr std::uint64_t max_png_pixels = 64 << 20;

} // namespace

Bytes encode_png(const Picture& picture) {
    Bytes rgb;
    rgb.reserve(picture.pixels.size() * 3);
    for (const std::uint32_t pixel : picture.pixels) {
        for (const int shift : {16, 8, 0}) {
            rgb.push_back(static_cast<std::uint8_t>(pixel >> shift));
        }
    }
    png_image image{};
    image.version = PNG_IMAGE_VERSION;
    image.width = picture.width;
    image.height = picture.height;
    image.format = PNG_FORMAT_RGB;
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    Bytes png(size);
    if (png_image_write_to_memory(&image, png.data(), &size, 0, rgb.data(), 0, nullptr) == 0) {
        throw Error(fmt::format("cannot make a PNG of {}x{} pixels: {}", picture.width, picture.height,
                                std::string(image.message)));
    }
    png.resize(size);
    return png;
}

Picture read_png(const std::string& path) {
    const Bytes png = read_file(path, max_png_bytes);
    png_image image{};
    image.version = PNG_IMAGE_VERSION;
    if (png_image_begin_read_from_memory(&image, png.data(), png.size()) == 0) {
        throw Error(fmt::format("'{}' is not a PNG file: {}", path, std::string(image.message)));
    }
    const std::uint64_t pixels = std::uint64_t{image.width} * image.height;
    if (pixels > max_png_pixels) {
        png_image_free(&image);
        throw Error(fmt::format("'{}' has {} pixels, over the limit of {}", path, pixels, max_png_pixels));
    }
    image.format = PNG_FORMAT_RGB;
    Bytes rgb(pixels * 3);
    if (png_image_finish_read(&image, nullptr, rgb.data(), 0, nullptr) == 0) {
        throw Error(fmt::format("'{}' is damaged: {}", path, std::string(image.message)));
    }
    Picture picture{image.width, image.height, std::vector<std::uint32_t>(pixels)};
    for (std::size_t i = 0; i < pixels; ++i) {
        picture.pixels[i] = rgb[3 * i] << 16 | rgb[3 * i + 1] << 8 | rgb[3 * i + 2];
    }
    return picture;
}

} // namespace minuend
