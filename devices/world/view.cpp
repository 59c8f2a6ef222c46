#include "devices/world/view.hpp"

#include "core/error.hpp"
#include "core/numbers.hpp"
#include "core/picture.hpp"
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
constexpr std::uint32_t remains = 0x646A78;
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

/// The cells of the dead take the colour of an organism that is running in them.
OwnerColours owner_colours(const World& world, const std::vector<Resident>& residents) {
    OwnerColours colours;
    for (const Resident& resident : residents) {
        colours.emplace(resident.owner, genome_colour(resident.genome));
    }
    for (const Resident& resident : residents) {
        colours.emplace(world.owner(resident.ip), genome_colour(resident.genome));
    }
    colours.erase(nobody);
    return colours;
}

std::uint32_t cell_colour(const World& world, Site site, const OwnerColours& colours) {
    const Cell cell = world.at(site);
    if (cell.empty()) {
        return palette::empty;
    }
    if (cell.type() == Type::energy || cell.type() == Type::structure) {
        return cell.type() == Type::energy ? palette::energy : palette::structure;
    }
    const auto owned = colours.find(world.owner(site));
    const std::uint32_t colour = owned == colours.end() ? palette::remains : owned->second;
    return cell.type() == Type::code ? colour : dimmed(colour);
}

std::vector<std::string_view> slice_entries(std::string_view slice) {
    std::vector<std::string_view> entries;
    for (std::size_t start = 0; start <= slice.size();) {
        const std::size_t end = std::min(slice.find_first_of("|,", start), slice.size());
        entries.push_back(slice.substr(start, end - start));
        start = end + 1;
    }
    return entries;
}

} // namespace

struct View::Canvas {
    Picture& picture;
    std::uint32_t zoom;
    std::uint32_t thinning; ///< only every so-manyth column and row is drawn

    void fill(std::uint32_t column, std::uint32_t row, std::uint32_t colour) {
        const std::size_t top = std::size_t{row / thinning} * zoom;
        const std::size_t left = std::size_t{column / thinning} * zoom;
        for (std::size_t y = top; y < top + zoom; ++y) {
            std::fill_n(&picture.pixels[y * picture.width + left], zoom, colour);
        }
    }
};

View::View(const Torus& torus) : torus_(torus) {
    if (torus_.axes() > 1) {
        down_ = 1;
    }
}

void View::choose_slice(std::string_view slice) {
    const std::vector<std::string_view> entries = slice_entries(slice);
    if (entries.size() != torus_.axes() || std::ranges::count(entries, "x") != 1 ||
        std::ranges::count(entries, "y") > 1) {
        throw Error(fmt::format("'{}' is not a plane of this world: give {} entries, of which one is x, one "
                                "is y and the rest are coordinates",
                                slice, torus_.axes()));
    }
    View chosen(torus_);
    chosen.down_.reset();
    chosen.zoom_ = zoom_;
    for (unsigned axis = 0; axis < torus_.axes(); ++axis) {
        if (entries[axis] == "x") {
            chosen.across_ = axis;
        } else if (entries[axis] == "y") {
            chosen.down_ = axis;
        } else if (const std::uint64_t at = parse_unsigned(entries[axis]); at < torus_.extent(axis)) {
            chosen.corner_ += static_cast<Site>(at) * torus_.stride(axis);
        } else {
            throw Error(fmt::format("{} lies outside the world, which ends at {} on that axis", at,
                                    torus_.extent(axis) - 1));
        }
    }
    *this = chosen;
}

Site View::site_at(std::uint32_t column, std::uint32_t row) const {
    return corner_ + column * torus_.stride(across_) + (down_ ? row * torus_.stride(*down_) : 0);
}

View::Canvas View::prepare(Picture& picture) const {
    const std::uint32_t longest = std::max(columns(), rows());
    const std::uint32_t fitting = std::min({window_columns / columns(), window_rows / rows(), window_zoom});
    const std::uint32_t zoom = std::max(std::min(zoom_ != 0 ? zoom_ : fitting, max_side / longest), 1U);
    const std::uint32_t thinning = (longest + max_side - 1) / max_side;
    picture.width = (columns() + thinning - 1) / thinning * zoom;
    picture.height = (rows() + thinning - 1) / thinning * zoom;
    picture.pixels.assign(std::size_t{picture.width} * picture.height, palette::empty);
    return {picture, zoom, thinning};
}

void View::mark(Canvas& canvas, Site site, std::uint32_t colour) const {
    const std::uint32_t column = torus_.coordinate(site, across_);
    const std::uint32_t row = down_ ? torus_.coordinate(site, *down_) : 0;
    if (site_at(column, row) == site) {
        canvas.fill(column, row, colour);
    }
}

void View::draw(const World& world, const std::vector<Resident>& residents, Picture& picture) const {
    Canvas canvas = prepare(picture);
    const OwnerColours colours = owner_colours(world, residents);
    for (std::uint32_t row = 0; row < rows(); row += canvas.thinning) {
        for (std::uint32_t column = 0; column < columns(); column += canvas.thinning) {
            const std::uint32_t colour = cell_colour(world, site_at(column, row), colours);
            if (colour != palette::empty) {
                canvas.fill(column, row, colour);
            }
        }
    }
    for (const Resident& resident : residents) {
        mark(canvas, resident.dp, palette::dp);
    }
    for (const Resident& resident : residents) {
        mark(canvas, resident.ip, palette::ip);
    }
}

} // namespace minuend::evochora
