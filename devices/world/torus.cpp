#include "devices/world/torus.hpp"

#include "core/error.hpp"
#include "core/numbers.hpp"

#include <fmt/core.h>

namespace minuend::evochora {

std::string to_text(VectorView vector) {
    std::string text;
    for (const std::int32_t component : vector) {
        text += (text.empty() ? "" : "|") + std::to_string(component);
    }
    return text;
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

Vector Torus::coordinates(Site site) const {
    Vector position(axes_);
    for (unsigned axis = 0; axis < axes_; ++axis) {
        position[axis] = static_cast<std::int32_t>(coordinate(site, axis));
    }
    return position;
}

Site Torus::shifted(Site site, Site from, Site to) const {
    return moved_by(
        site, [&](unsigned axis) { return std::int64_t{coordinate(to, axis)} - coordinate(from, axis); });
}

} // namespace minuend::evochora
