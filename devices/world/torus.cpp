#include "devices/world/torus.hpp"

#include "core/error.hpp"
#include "core/numbers.hpp"

#include <fmt/format.h>

namespace minuend::evochora {

std::string to_text(VectorView vector) {
    return fmt::to_string(fmt::join(vector, "|"));
}

std::vector<std::string_view> split(std::string_view text, std::string_view separators) {
    std::vector<std::string_view> parts;
    for (std::size_t start = 0; start <= text.size(); start += parts.back().size() + 1) {
        parts.push_back(text.substr(start, text.find_first_of(separators, start) - start));
    }
    return parts;
}

Torus::Torus(const std::vector<std::uint64_t>& shape) : axes_(static_cast<unsigned>(shape.size())) {
    if (shape.empty() || shape.size() > max_axes) {
        throw Error(fmt::format("a world has 1 to {} dimensions, not {}", max_axes, shape.size()));
    }
    for (unsigned axis = 0; axis < axes_; ++axis) {
        const std::uint64_t extent = shape[axis];
        if (extent == 0 || extent > max_cells / cells_) {
            throw Error(fmt::format("a world has 1 to {} cells", with_commas(max_cells)));
        }
        extents_[axis] = static_cast<std::uint32_t>(extent);
        strides_[axis] = cells_;
        cells_ *= extents_[axis];
    }
}

Vector Torus::coordinates(CellIndex index) const {
    Vector position(axes_);
    for (unsigned axis = 0; axis < axes_; ++axis) {
        position[axis] = static_cast<std::int32_t>(coordinate(index, axis));
    }
    return position;
}

CellIndex Torus::shifted(CellIndex index, CellIndex from, CellIndex to) const {
    return moved_by(
        index, [&](unsigned axis) { return std::int64_t{coordinate(to, axis)} - coordinate(from, axis); });
}

} // namespace minuend::evochora
