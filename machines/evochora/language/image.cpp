#include "machines/evochora/language/image.hpp"

#include "core/error.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend::evochora {

namespace {

constexpr std::string_view image_signature = "EVOCHORA";

bool is_valid(const Segment& segment, unsigned axes) {
    if (segment.at.size() != axes || segment.step.size() != axes || segment.cells.empty()) {
        return false;
    }
    for (unsigned axis = 0; axis < axes; ++axis) {
        if (!Image::is_in_range(segment.at[axis]) ||
            !Image::is_in_range(segment.at[axis] + segment.step[axis] * std::ssize(segment.cells))) {
            return false;
        }
    }
    return std::ranges::all_of(segment.cells, &Cell::is_scalar);
}

/// Loads one segment at a time, so that a corrupt count cannot allocate much memory.
void serialize_segments(Archive& archive, std::vector<Segment>& segments, unsigned axes) {
    auto count = static_cast<std::uint32_t>(segments.size());
    archive(count);
    for (std::size_t index = 0; index < count; ++index) {
        archive(archive.is_loading() ? segments.emplace_back() : segments[index]);
        archive.require(is_valid(segments[index], axes), "an instruction is malformed");
    }
}

void serialize_image(Archive& archive, Image& image) {
    std::uint32_t version = Image::version;
    archive(version);
    if (version != Image::version) {
        throw Error(fmt::format("its format is version {}, and this Minuend reads version {}", version,
                                Image::version));
    }
    archive(image.entry);
    archive.require(image.axes() > 0 && image.axes() <= Torus::max_axes &&
                        std::ranges::all_of(image.entry, Image::is_in_range),
                    "the entry point is malformed");
    serialize_segments(archive, image.code, image.axes());
    serialize_segments(archive, image.placed, image.axes());
}

} // namespace

Vector Segment::position(std::size_t index) const {
    Vector position = at;
    for (std::size_t axis = 0; axis < at.size(); ++axis) {
        position[axis] = static_cast<std::int32_t>(at[axis] + step[axis] * static_cast<std::int64_t>(index));
    }
    return position;
}

Bytes encode_image(Image image) {
    Bytes bytes(image_signature.begin(), image_signature.end());
    Archive archive = Archive::saving(bytes);
    serialize_image(archive, image);
    return bytes;
}

Image decode_image(const Bytes& bytes, std::string_view name) {
    const std::string_view text = as_text(bytes);
    if (!text.starts_with(image_signature)) {
        throw Error(fmt::format(
            "'{}' is not an Evochora image; the name of a source file ends in .evo, .s or .asm", name));
    }
    Image image;
    try {
        Archive archive = Archive::loading(std::span(bytes).subspan(image_signature.size()));
        serialize_image(archive, image);
        archive.require(!archive.has_more(), "there are bytes after its end");
    } catch (const Error& error) {
        throw Error(fmt::format("cannot read the image '{}': {}", name, error.what()));
    }
    return image;
}

} // namespace minuend::evochora
