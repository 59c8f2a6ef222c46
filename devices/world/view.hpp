#pragma once

#include "devices/world/torus.hpp"

#include <optional>
#include <string_view>

namespace minuend {
struct Picture;
}

namespace minuend::evochora {

class World;

/// A living organism, as far as a picture cares.
struct Resident {
    std::uint64_t owner = 0;
    std::uint64_t genome = 0;
    Site ip = 0;
    Site dp = 0;
};

/// Draws one plane of a world.
class View {
public:
    static constexpr std::uint32_t max_zoom = 64;
    /// A plane that would give a longer side than this is thinned out.
    static constexpr std::uint32_t max_side = 4096;

    /// Shows the first two axes, with the others at 0.
    explicit View(const Torus& torus);

    /// One entry for each axis, split by `|` or `,`: x to run across, y to run down, or a coordinate.
    /// Throws Error.
    void choose_slice(std::string_view slice);
    /// 0 chooses by the size of the plane.
    void set_zoom(std::uint32_t zoom) { zoom_ = zoom; }

    void draw(const World& world, const std::vector<Resident>& residents, Picture& picture) const;

private:
    struct Canvas;

    std::uint32_t columns() const { return torus_.extent(across_); }
    std::uint32_t rows() const { return down_ ? torus_.extent(*down_) : 1; }
    Site site_at(std::uint32_t column, std::uint32_t row) const;
    Canvas prepare(Picture& picture) const;
    void mark(Canvas& canvas, Site site, std::uint32_t colour) const;

    Torus torus_;
    unsigned across_ = 0;
    std::optional<unsigned> down_;
    Site corner_ = 0;
    std::uint32_t zoom_ = 0;
};

} // namespace minuend::evochora
