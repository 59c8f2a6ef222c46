#pragma once

#include "core/archive.hpp"
#include "devices/world/cell.hpp"
#include "devices/world/torus.hpp"

namespace minuend::evochora {

/// Cells in a straight line: one instruction, or one placed cell. Positions count from the program's
/// origin and are not wrapped.
struct Segment {
    Vector at;
    Vector step;
    std::vector<Cell> cells;

    /// The position of cell `index`; `cells.size()` gives the position after the last.
    Vector position(std::size_t index) const;
    void serialize(Archive& archive) { archive(at, step, cells); }
    bool operator==(const Segment&) const = default;
};

/// An assembled program. It fits any world with the same number of dimensions. Payloads are kept at
/// their widest, and wrap to a machine's width when it loads them.
struct Image {
    static constexpr std::uint32_t version = 1;
    /// No position or step has a component beyond this.
    static constexpr std::int32_t max_coordinate = 1 << 30;
    static bool is_in_range(std::int64_t value) {
        return value >= -max_coordinate && value <= max_coordinate;
    }

    Vector entry;                ///< where the organism is born
    std::vector<Segment> code;   ///< in source order; a later segment overwrites an earlier one
    std::vector<Segment> placed; ///< by .PLACE; they overwrite code

    unsigned axes() const { return static_cast<unsigned>(entry.size()); }
    bool operator==(const Image&) const = default;
};

Bytes encode_image(Image image);
/// Throws an Error that names `name` unless the bytes are a valid image.
Image decode_image(const Bytes& bytes, std::string_view name);

} // namespace minuend::evochora
