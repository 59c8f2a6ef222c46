#include "devices/world/view.hpp"

#include "core/error.hpp"
#include "core/numbers.hpp"
#include "devices/world/world.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <unordered_map>

namespace minuend::evochora {

namespace {

namespace palette {
constexpr std::uint32_t empty = 0x0C0E14;
constexpr std::uint32_t energy = 0x2E2A10;
constexpr std::uint32_t structure = 0xE05A50;
constexpr std::uint32_t unowned = 0x646A78;
constexpr std::uint32_t ip = 0xFFFFFF;
constexpr std::uint32_t dp = 0x40E0FF;
} // namespace palette

constexpr std::uint32_t window_columns = 1600;
constexpr std::uint32_t window_rows = 900;
constexpr std::uint32_t window_zoom = 8;

/// A bright hue: one channel is full, one is low, and the third lies anywhere between.
std::uint32_t genome_colour(std::uint64_t genome) {
    constexpr std::uint32_t low = 0x48;
    const std::uint64_t full = genome % 3;
    const std::uint64_t between = (full + 1 + genome / 3 % 2) % 3;
    const auto level = static_cast<std::uint32_t>(genome / 6 % (0x100 - low));
    return low * 0x010101 + ((0xFF - low) << (8 * full)) + (level << (8 * between));
}

std::uint32_t dimmed(std::uint32_t colour) {
    return colour - ((colour >> 2) & 0x3F3F3F);
}

using OwnerColours = std::unordered_map<Owner, std::uint32_t>;

/// Cells whose owner is dead take the colour of an organism whose IP is in them.
OwnerColours owner_colours(const World& world, const std::vector<OrganismMarker>& markers) {
    OwnerColours colours;
    for (const OrganismMarker& marker : markers) {
        colours.emplace(marker.owner, genome_colour(marker.genome));
    }
    for (const OrganismMarker& marker : markers) {
        colours.emplace(world.owner(marker.ip), genome_colour(marker.genome));
    }
    colours.erase(no_owner);
    return colours;
}

std::uint32_t cell_colour(const World& world, CellIndex index, const OwnerColours& colours) {
    const Cell cell = world.at(index);
    if (cell.type() == Type::energy || cell.type() == Type::structure) {
        return cell.type() == Type::energy ? palette::energy : palette::structure;
    }
    const auto owned = colours.find(world.owner(index));
    const std::uint32_t colour = owned == colours.end() ? palette::unowned : owned->second;
    return cell.type() == Type::code ? colour : dimmed(colour);
}

} // namespace

View::View(const Torus& torus, std::uint32_t zoom, CellIndex corner)
    : torus_(torus), down_(torus.axes() > 1 ? std::optional(1U) : std::nullopt), corner_(corner),
      zoom_(zoom) {}

void View::choose_slice(std::string_view slice) {
    const std::vector<std::string_view> entries = split(slice, "|,");
    if (entries.size() != torus_.axes() || std::ranges::count(entries, "x") != 1 ||
        std::ranges::count(entries, "y") > 1) {
        throw Error(fmt::format("'{}' is not a plane of this world: give {} entries, of which one is x, one "
                                "is y and the rest are coordinates",
                                slice, torus_.axes()));
    }
    View view(torus_, zoom_);
    view.down_.reset();
    for (unsigned axis = 0; axis < torus_.axes(); ++axis) {
        if (entries[axis] == "x") {
            view.across_ = axis;
        } else if (entries[axis] == "y") {
            view.down_ = axis;
        } else if (const std::uint64_t at = parse_unsigned(entries[axis]); at < torus_.extent(axis)) {
            view.corner_ += static_cast<CellIndex>(at) * torus_.stride(axis);
        } else {
            throw Error(fmt::format("{} lies outside the world, which ends at {} on that axis", at,
                                    torus_.extent(axis) - 1));
        }
    }
    *this = view;
}

CellIndex View::index_at(std::uint32_t column, std::uint32_t row) const {
    return corner_ + column * torus_.stride(across_) + (down_ ? row * torus_.stride(*down_) : 0);
}

void View::draw(const World& world, const std::vector<OrganismMarker>& markers, Picture& picture) const {
    const std::uint32_t longest = std::max(columns(), rows());
    const std::uint32_t fitting = std::min({window_columns / columns(), window_rows / rows(), window_zoom});
    const std::uint32_t zoom = std::max(std::min(zoom_ != 0 ? zoom_ : fitting, max_side / longest), 1U);
    const std::uint32_t step = (longest + max_side - 1) / max_side; // cells between samples
    picture.width = (columns() + step - 1) / step * zoom;
    picture.height = (rows() + step - 1) / step * zoom;
    picture.pixels.assign(std::size_t{picture.width} * picture.height, palette::empty);
    const auto fill = [&](std::uint32_t column, std::uint32_t row, std::uint32_t colour) {
        const std::size_t top = std::size_t{row / step} * zoom;
        for (std::size_t y = top; y < top + zoom; ++y) {
            std::fill_n(&picture.pixels[y * picture.width + std::size_t{column / step} * zoom], zoom, colour);
        }
    };

    const OwnerColours colours = owner_colours(world, markers);
    for (std::uint32_t row = 0; row < rows(); row += step) {
        for (std::uint32_t column = 0; column < columns(); column += step) {
            if (const CellIndex index = index_at(column, row); !world.at(index).empty()) {
                fill(column, row, cell_colour(world, index, colours));
            }
        }
    }
    for (const auto& [pointer, colour] :
         {std::pair{&OrganismMarker::dp, palette::dp}, {&OrganismMarker::ip, palette::ip}}) {
        for (const OrganismMarker& marker : markers) {
            const std::uint32_t column = torus_.coordinate(marker.*pointer, across_);
            const std::uint32_t row = down_ ? torus_.coordinate(marker.*pointer, *down_) : 0;
            if (index_at(column, row) == marker.*pointer) {
                fill(column, row, colour);
            }
        }
    }
}

} // namespace minuend::evochora
