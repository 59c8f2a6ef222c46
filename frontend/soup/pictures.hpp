#pragma once

#include "core/picture.hpp"
#include "machines/soup/recipe.hpp"

#include <span>

namespace minuend::soup {

/// Where programs stand in pictures: in reading order, on the soup's own grid if it has one.
struct Layout {
    std::uint32_t columns = 0;
    std::uint32_t rows = 0; ///< the last may be short
};

Layout layout_of(const Recipe& recipe);

/// A rectangle of a picture, to draw in. What falls outside it is dropped.
struct Panel {
    Picture& picture;
    std::uint32_t left = 0;
    std::uint32_t top = 0;
    std::uint32_t width = 0;
    std::uint32_t height = 0;

    void fill(std::uint32_t x, std::uint32_t y, std::uint32_t columns, std::uint32_t rows,
              std::uint32_t colour) const;
};

/// A pixel for each byte and an 8 by 8 tile for each program, as cubff draws them. Of a soup that is more
/// than 512 programs across or down, it shows the top left corner.
Picture draw_frame(std::span<const std::uint8_t> soup, const Layout& layout);
/// The same tiles, enlarged, for as much of the top left corner as fits.
void draw_bytes(const Panel& panel, std::span<const std::uint8_t> soup, const Layout& layout);
/// The whole soup, with a colour for each program. Programs with much the same bytes look alike.
void draw_overview(const Panel& panel, std::span<const std::uint8_t> soup, const Layout& layout);

} // namespace minuend::soup
