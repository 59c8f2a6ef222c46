#include "machines/evochora/language/image.hpp"

#include "core/archive.hpp"
#include "core/error.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend::evochora {

namespace {

constexpr std::string_view image_signature = "EVOCHORA";

bool is_within_reach(std::int64_t coordinate) {
    return coordinate >= -Image::max_coordinate && coordinate <= Image::max_coordinate;
}

bool is_sound(const Piece& piece, unsigned axes) {
    if (piece.at.size() != axes || piece.step.size() != axes || piece.cells.empty()) {
        return false;
    }
    for (unsigned axis = 0; axis < axes; ++axis) {
        if (!is_within_reach(piece.at[axis]) ||
            !is_within_reach(piece.at[axis] + piece.step[axis] * std::ssize(piece.cells))) {
            return false;
        }
    }
    return std::ranges::all_of(piece.cells, &Cell::is_scalar);
}

/// A piece at a time, so that a false count cannot claim memory.
void carry_pieces(Archive& archive, std::vector<Piece>& pieces, unsigned axes) {
    auto count = static_cast<std::uint32_t>(pieces.size());
    archive(count);
    for (std::size_t index = 0; index < count; ++index) {
        archive(archive.is_loading() ? pieces.emplace_back() : pieces[index]);
        archive.require(is_sound(pieces[index], axes), "an instruction is malformed");
    }
}

void carry_image(Archive& archive, Image& image) {
    std::uint32_t version = Image::version;
    archive(version);
    if (version != Image::version) {
        throw Error(fmt::format("its format is version {}, and this Minuend reads version {}", version,
                                Image::version));
    }
    archive(image.entry);
    archive.require(image.axes() > 0 && image.axes() <= Torus::max_axes &&
                        std::ranges::all_of(image.entry, is_within_reach),
                    "the entry point is malformed");
    carry_pieces(archive, image.code, image.axes());
    carry_pieces(archive, image.placed, image.axes());
}

} // namespace

Vector Piece::position(std::size_t index) const {
    Vector position = at;
    for (std::size_t axis = 0; axis < at.size(); ++axis) {
        position[axis] = static_cast<std::int32_t>(at[axis] + step[axis] * static_cast<std::int64_t>(index));
    }
    return position;
}

void Piece::serialize(Archive& archive) {
    std::vector<std::int32_t> words(cells.size());
    std::ranges::transform(cells, words.begin(), &Cell::bits);
    archive(at, step, words);
    cells.resize(words.size());
    std::ranges::transform(words, cells.begin(), [](std::int32_t bits) { return Cell{bits}; });
}

Bytes encode_image(Image image) {
    Bytes bytes(image_signature.begin(), image_signature.end());
    Archive archive = Archive::saving(bytes);
    carry_image(archive, image);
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
        carry_image(archive, image);
        archive.require(!archive.has_more(), "there are bytes after its end");
    } catch (const Error& error) {
        throw Error(fmt::format("cannot read the image '{}': {}", name, error.what()));
    }
    return image;
}

} // namespace minuend::evochora
