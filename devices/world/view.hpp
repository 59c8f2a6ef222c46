#pragma once

#include "core/picture.hpp"
#include "devices/world/torus.hpp"

#include <optional>
#include <string_view>

namespace minuend::evochora {

class World;

/// What a picture shows of a living organism.
struct OrganismMarker {
    std::uint64_t owner = 0;
    std::uint64_t genome = 0;
    CellIndex ip = 0;
    CellIndex dp = 0;
};

/// Draws one plane of a world.
class View {
public:
    static constexpr std::uint32_t max_zoom = 64;
    /// A plane with a longer side than this is subsampled.
    static constexpr std::uint32_t max_side = 4096;

    /// Shows the first two axes, starting at `corner`. `zoom` is the pixels along the side of a cell; 0 fits
    /// the plane to a window.
    View(const Torus& torus, std::uint32_t zoom, CellIndex corner = 0);

    /// One entry for each axis, split by `|` or `,`: x to run across, y to run down, or a coordinate.
    /// Throws Error.
    void choose_slice(std::string_view slice);

    void draw(const World& world, const std::vector<OrganismMarker>& markers, Picture& picture) const;

private:
    std::uint32_t columns() const { return torus_.extent(across_); }
    std::uint32_t rows() const { return down_ ? torus_.extent(*down_) : 1; }
    CellIndex index_at(std::uint32_t column, std::uint32_t row) const;

    Torus torus_;
    unsigned across_ = 0;
    std::optional<unsigned> down_;
    CellIndex corner_;
    std::uint32_t zoom_;
};

} // namespace minuend::evochora
