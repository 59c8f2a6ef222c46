#pragma once

#include "core/types.hpp"
#include "devices/world/cell.hpp"
#include "devices/world/torus.hpp"

namespace minuend {
class Archive;
}

namespace minuend::evochora {

/// Cells in a straight line: one instruction, or one placed cell. Positions count from the program's
/// origin and are not wrapped.
struct Piece {
    Vector at;
    Vector step;
    std::vector<Cell> cells;

    /// Of the cell with this index; `cells.size()` gives the position that follows.
    Vector position(std::size_t index) const;
    void serialize(Archive& archive);
    bool operator==(const Piece&) const = default;
};

/// An assembled program. It fits any world with the same number of dimensions. Payloads are kept at
/// their widest, and wrap to a machine's width when it loads them.
struct Image {
    static constexpr std::uint32_t version = 1;
    /// No position or step has a component beyond this.
    static constexpr std::int32_t max_coordinate = 1 << 30;

    Vector entry;              ///< where the organism is born
    std::vector<Piece> code;   ///< in source order; a later piece overwrites an earlier one
    std::vector<Piece> placed; ///< by .PLACE; they overwrite code

    unsigned axes() const { return static_cast<unsigned>(entry.size()); }
    bool operator==(const Image&) const = default;
};

Bytes encode_image(Image image);
/// Throws an Error that names `name` unless the bytes are a sound image.
Image decode_image(const Bytes& bytes, std::string_view name);

} // namespace minuend::evochora
