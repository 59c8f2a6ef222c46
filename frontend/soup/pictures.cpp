#include "frontend/soup/pictures.hpp"

#include "machines/soup/random.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace minuend::soup {
namespace {

constexpr std::uint32_t tile_side = 8;
constexpr std::uint32_t max_frame_tiles = 512;

constexpr std::uint32_t divide_up(std::uint32_t amount, std::uint32_t unit) {
    return (amount + unit - 1) / unit;
}

/// From blue for 0 to red for 255, and darker along a tile's top and left edges.
std::uint32_t colour_of_byte(int value, bool on_edge) {
    const int shade = on_edge ? 32 : 0;
    return std::max(value - shade, 0) << 16 | std::max(255 - value - shade, 0);
}

/// Sums a hash bit of each byte for each colour channel, so similar programs get similar colours.
std::uint32_t colour_of_program(const std::uint8_t* program) {
    static constexpr auto hash_bits = [] {
        std::array<std::uint32_t, 256> table{};
        for (std::size_t value = 0; value < table.size(); ++value) {
            table[value] = mix(value) & 0x010101;
        }
        return table;
    }();
    std::uint32_t totals = 0;
    for (std::size_t i = 0; i < program_bytes; ++i) {
        totals += hash_bits[program[i]];
    }
    std::uint32_t colour = 0;
    for (const unsigned shift : {0U, 8U, 16U}) {
        const int excess = static_cast<int>(totals >> shift & 0xFF) - static_cast<int>(program_bytes) / 2;
        colour |= std::clamp(120 + 10 * excess, 16, 255) << shift;
    }
    return colour;
}

/// Null past the soup's end.
const std::uint8_t* program_at(std::span<const std::uint8_t> soup, const TileGrid& grid, std::size_t column,
                               std::size_t row) {
    const std::size_t offset = (row * grid.columns + column) * program_bytes;
    return offset < soup.size() ? &soup[offset] : nullptr;
}

Viewport centred(const Viewport& viewport, std::uint32_t width, std::uint32_t height) {
    return {viewport.picture, viewport.left + (viewport.width - width) / 2,
            viewport.top + (viewport.height - height) / 2, width, height};
}

void draw_tiles(const Viewport& viewport, std::span<const std::uint8_t> soup, const TileGrid& grid,
                std::uint32_t zoom) {
    for (std::uint32_t y = 0; y < viewport.height / zoom; ++y) {
        for (std::uint32_t x = 0; x < viewport.width / zoom; ++x) {
            if (const std::uint8_t* program = program_at(soup, grid, x / tile_side, y / tile_side)) {
                const std::uint8_t byte = program[y % tile_side * tile_side + x % tile_side];
                viewport.fill(x * zoom, y * zoom, zoom, zoom,
                              colour_of_byte(byte, x % tile_side == 0 || y % tile_side == 0));
            }
        }
    }
}

} // namespace

TileGrid tile_grid_of(const SoupConfig& config) {
    const auto programs = static_cast<std::uint32_t>(config.programs);
    const std::uint32_t columns =
        config.order == Order::grid
            ? config.grid_width
            : std::bit_ceil(static_cast<std::uint32_t>(std::ceil(std::sqrt(programs))));
    return {columns, divide_up(programs, columns)};
}

void Viewport::fill(std::uint32_t x, std::uint32_t y, std::uint32_t columns, std::uint32_t rows,
                    std::uint32_t colour) const {
    for (std::size_t row = y; row < std::min(y + rows, height); ++row) {
        for (std::size_t column = x; column < std::min(x + columns, width); ++column) {
            picture.pixels[(top + row) * picture.width + left + column] = colour;
        }
    }
}

Picture draw_frame(std::span<const std::uint8_t> soup, const TileGrid& grid) {
    Picture picture{std::min(grid.columns, max_frame_tiles) * tile_side,
                    std::min(grid.rows, max_frame_tiles) * tile_side};
    picture.pixels.resize(std::size_t{picture.width} * picture.height);
    draw_tiles({picture, 0, 0, picture.width, picture.height}, soup, grid, 1);
    return picture;
}

void draw_bytes(const Viewport& viewport, std::span<const std::uint8_t> soup, const TileGrid& grid) {
    const std::uint32_t zoom =
        std::max(2U, std::min(viewport.width / grid.columns, viewport.height / grid.rows) / tile_side);
    const std::uint32_t side = zoom * tile_side;
    draw_tiles(centred(viewport, std::min(grid.columns, viewport.width / side) * side,
                       std::min(grid.rows, viewport.height / side) * side),
               soup, grid, zoom);
}

void draw_overview(const Viewport& viewport, std::span<const std::uint8_t> soup, const TileGrid& grid) {
    const std::uint32_t step =
        std::max(divide_up(grid.columns, viewport.width), divide_up(grid.rows, viewport.height));
    const std::uint32_t columns = divide_up(grid.columns, step);
    const std::uint32_t rows = divide_up(grid.rows, step);
    const std::uint32_t side = std::min(viewport.width / columns, viewport.height / rows);
    const Viewport area = centred(viewport, columns * side, rows * side);
    for (std::uint32_t row = 0; row < rows; ++row) {
        for (std::uint32_t column = 0; column < columns; ++column) {
            if (const std::uint8_t* program = program_at(soup, grid, column * step, row * step)) {
                area.fill(column * side, row * side, side, side, colour_of_program(program));
            }
        }
    }
}

} // namespace minuend::soup
