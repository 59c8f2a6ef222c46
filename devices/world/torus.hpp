#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace minuend::evochora {

/// A cell's offset from the start of the world, with x varying fastest.
using CellIndex = std::uint32_t;
/// One component for each axis, x first.
using Vector = std::vector<std::int32_t>;
using VectorView = std::span<const std::int32_t>;

/// "3|-1".
std::string to_text(VectorView vector);
/// The parts of `text` between any of `separators`, empty parts included.
std::vector<std::string_view> split(std::string_view text, std::string_view separators);

/// The geometry of a world, which wraps on every axis.
class Torus {
public:
    static constexpr unsigned max_axes = 32;
    static constexpr std::uint64_t max_cells = std::uint64_t{1} << 30;

    /// Throws Error for a shape beyond the limits.
    explicit Torus(const std::vector<std::uint64_t>& shape);

    unsigned axes() const { return axes_; }
    std::uint32_t cells() const { return cells_; }
    std::uint32_t extent(unsigned axis) const { return extents_[axis]; }
    std::uint32_t stride(unsigned axis) const { return strides_[axis]; }

    std::uint32_t coordinate(CellIndex index, unsigned axis) const {
        const CellIndex above = axis == 0 ? index : index / strides_[axis];
        return axis + 1 == axes_ ? above : above % extents_[axis];
    }
    Vector coordinates(CellIndex index) const;
    std::string text(CellIndex index) const { return to_text(coordinates(index)); }

    /// Moves by `distance(axis)` along every axis.
    template <typename Distance>
    CellIndex moved_by(CellIndex from, const Distance& distance) const {
        return moved_by(from, axes_, distance);
    }
    /// The same; a constant `axes` lets the loop unroll.
    template <typename Distance>
    CellIndex moved_by(CellIndex from, unsigned axes, const Distance& distance) const {
        const unsigned last = axes - 1;
        CellIndex to = 0;
        for (unsigned axis = 0; axis < last; ++axis) {
            to += wrapped(std::int64_t{from % extents_[axis]} + distance(axis), axis) * strides_[axis];
            from /= extents_[axis];
        }
        return to + wrapped(std::int64_t{from} + distance(last), last) * strides_[last];
    }
    CellIndex moved(CellIndex from, VectorView by, std::int64_t times = 1) const {
        return moved_by(from, [&](unsigned axis) { return by[axis] * times; });
    }
    CellIndex moved_along(CellIndex from, unsigned axis, std::int64_t distance) const {
        const std::uint32_t start = coordinate(from, axis);
        return from + (wrapped(start + distance, axis) - start) * strides_[axis];
    }
    /// Moves `index` by the vector from `from` to `to`.
    CellIndex shifted(CellIndex index, CellIndex from, CellIndex to) const;

private:
    std::uint32_t wrapped(std::int64_t position, unsigned axis) const {
        const std::int64_t extent = extents_[axis];
        if (position < 0 || position >= extent) [[unlikely]] {
            position %= extent;
            position += position < 0 ? extent : 0;
        }
        return static_cast<std::uint32_t>(position);
    }

    unsigned axes_ = 0;
    std::uint32_t cells_ = 1;
    std::array<std::uint32_t, max_axes> extents_{};
    std::array<std::uint32_t, max_axes> strides_{};
};

} // namespace minuend::evochora
