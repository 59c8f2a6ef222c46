#pragma once

#include "core/picture.hpp"
#include "machines/soup/config.hpp"
#include "machines/soup/measurement.hpp"

#include <span>

namespace minuend::soup {

/// How programs are arranged in a picture: row by row, on the soup's own grid if it has one.
struct TileGrid {
    std::uint32_t columns = 0;
    std::uint32_t rows = 0; ///< the last may be short
};

TileGrid tile_grid_of(const SoupConfig& config);

/// A rectangle of a picture. Drawing is clipped to it.
struct Viewport {
    Picture& picture;
    std::uint32_t left = 0;
    std::uint32_t top = 0;
    std::uint32_t width = 0;
    std::uint32_t height = 0;

    void fill(std::uint32_t x, std::uint32_t y, std::uint32_t columns, std::uint32_t rows,
              std::uint32_t colour) const;
};

/// One pixel per byte and an 8 by 8 tile per program, as cubff draws them. A soup that is more than 512
/// programs wide or high is cropped to its top left corner.
Picture draw_frame(std::span<const std::uint8_t> soup, const TileGrid& grid);
/// The same tiles, enlarged, for as much of the top left corner as fits.
void draw_bytes(const Viewport& viewport, std::span<const std::uint8_t> soup, const TileGrid& grid);
/// The whole soup, with one colour for each program. Similar programs get similar colours.
void draw_overview(const Viewport& viewport, std::span<const std::uint8_t> soup, const TileGrid& grid);

/// Plots higher-order entropy from epoch 0 to `epochs`, with a dashed line at the takeover threshold.
void draw_entropy_plot(const Viewport& viewport, std::span<const Measurement> history, std::uint64_t epochs,
                       double takeover_entropy);

} // namespace minuend::soup
