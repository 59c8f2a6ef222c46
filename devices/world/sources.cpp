#include "devices/world/sources.hpp"

#include "core/numbers.hpp"
#include "devices/keys.hpp"
#include "devices/world/world.hpp"

#include <algorithm>
#include <array>
#include <fmt/core.h>

namespace minuend::evochora {

namespace {

constexpr std::uint64_t max_source_amount = low_bits(Cell::max_payload_bits - 1);
constexpr std::uint64_t max_radius_cells = 1 << 16;
constexpr std::uint64_t max_geysers = 1 << 16;
/// Random cells tried for each geyser before the world is taken to be full.
constexpr unsigned geyser_attempts = 1000;

/// Each ray is a cache miss, so rays are drawn and prefetched in batches.
constexpr std::uint32_t rays_at_once = 32;

std::uint32_t radius_span(const Torus& torus, unsigned axis, std::uint32_t radius) {
    return std::min(2 * radius + 1, torus.extent(axis));
}

void check_radius(const Settings& solar, const Torus& torus, std::uint32_t radius) {
    std::uint64_t cells = 1;
    for (unsigned axis = 0; axis < torus.axes(); ++axis) {
        cells *= radius_span(torus, axis, radius);
    }
    if (cells > max_radius_cells) {
        solar.fail("radius", fmt::format("radius: in this world it spans {} cells; the most is {}",
                                         with_commas(cells), with_commas(max_radius_cells)));
    }
}

} // namespace

Key EnergySources::solar_key() {
    return {.name = "solar",
            .type = Key::Type::map,
            .help = "Sunlight: ENERGY that falls on random empty cells.",
            .keys = {
                {.name = "probability",
                 .type = Key::Type::real,
                 .help = "The chance of a ray in each tick, for each area.",
                 .fallback = "0.001"},
                count_key("area", "The cells that share that chance; 0 means the whole world.", 0, 0,
                          Torus::max_cells),
                count_key("amount", "The energy that a ray leaves.", 50, 1, max_source_amount),
                count_key("radius", "A ray is lost if an owned cell is this near on every axis.", 2, 0,
                          max_radius_cells),
            }};
}

Key EnergySources::geysers_key() {
    return {.name = "geysers",
            .type = Key::Type::map,
            .help = "Fixed spots that put ENERGY on a neighbouring cell.",
            .keys = {
                count_key("count", "How many there are, at random cells.", 5, 0, max_geysers),
                count_key("period", "The ticks between eruptions.", 100, 1, unlimited),
                count_key("amount", "The energy of an eruption.", 200, 1, max_source_amount),
            }};
}

EnergySources::EnergySources(const Settings& world, const Torus& torus, std::uint64_t seed)
    : random_(Random::stream(seed, 0)) {
    if (world.has("solar")) {
        const Settings solar = world.map("solar");
        const double probability = read_probability(solar, "probability");
        const std::uint64_t area = solar.count("area") == 0 ? torus.cells() : solar.count("area");
        sun_.tries = static_cast<std::uint32_t>((torus.cells() + area - 1) / area);
        sun_.probability = probability * torus.cells() / static_cast<double>(sun_.tries * area);
        sun_.amount = static_cast<std::int32_t>(solar.count("amount"));
        sun_.radius = static_cast<std::uint32_t>(solar.count("radius"));
        check_radius(solar, torus, sun_.radius);
    }
    if (world.has("geysers")) {
        const Settings geysers = world.map("geysers");
        geysers_ = {static_cast<std::uint32_t>(geysers.count("count")), geysers.count("period"),
                    static_cast<std::int32_t>(geysers.count("amount"))};
    }
}

void EnergySources::place_geysers(World& world) {
    std::uint64_t attempts = std::uint64_t{geysers_.count} * geyser_attempts;
    for (; geyser_cells_.size() < geysers_.count && attempts > 0; --attempts) {
        const CellIndex index = random_.below(world.torus().cells());
        if (world.at(index).empty()) {
            world.put(index, Cell::of(Type::structure, -1));
            geyser_cells_.push_back(index);
        }
    }
}

void EnergySources::add_energy(World& world, std::uint64_t tick) {
    for (std::uint32_t done = 0; done < sun_.tries; done += rays_at_once) {
        shine(world, std::min(sun_.tries - done, rays_at_once));
    }
    if (!geyser_cells_.empty() && tick % geysers_.period == 0) {
        for (const CellIndex geyser : geyser_cells_) {
            erupt(world, geyser);
        }
    }
}

void EnergySources::shine(World& world, std::uint32_t tries) {
    std::array<CellIndex, rays_at_once> targets{};
    std::size_t rays = 0;
    for (; tries > 0; --tries) {
        if (random_.chance(sun_.probability)) {
            targets[rays] = random_.below(world.torus().cells());
            __builtin_prefetch(world.cells() + targets[rays++]);
        }
    }
    for (const CellIndex index : std::span(targets).first(rays)) {
        if (world.at(index).empty() && !is_near_owned_cell(world, index, world.torus().axes() - 1)) {
            world.put(index, Cell::of(Type::energy, sun_.amount));
        }
    }
}

bool EnergySources::is_near_owned_cell(const World& world, CellIndex index, unsigned axis) const {
    const Torus& torus = world.torus();
    const std::uint32_t extent = torus.extent(axis);
    const CellIndex first = torus.moved_along(index, axis, -std::int64_t{sun_.radius});
    const std::uint32_t start = torus.coordinate(first, axis);
    const std::uint32_t width = radius_span(torus, axis, sun_.radius);
    for (std::uint32_t step = 0; step < width; ++step) {
        const CellIndex near = first + (start + step < extent ? step : step - extent) * torus.stride(axis);
        if (axis == 0 ? world.owner(near) != no_owner : is_near_owned_cell(world, near, axis - 1)) {
            return true;
        }
    }
    return false;
}

void EnergySources::erupt(World& world, CellIndex geyser) {
    std::array<CellIndex, 2 * Torus::max_axes> vacant{};
    std::uint32_t count = 0;
    for (unsigned axis = 0; axis < world.torus().axes(); ++axis) {
        for (const int side : {-1, 1}) {
            const CellIndex index = world.torus().moved_along(geyser, axis, side);
            if (world.at(index).empty()) {
                vacant[count++] = index;
            }
        }
    }
    if (count != 0) {
        world.put(vacant[random_.below(count)], Cell::of(Type::energy, geysers_.amount));
    }
}

void EnergySources::serialize(Archive& archive, const Torus& torus) {
    archive(random_.state, geyser_cells_);
    archive.require(
        std::ranges::all_of(geyser_cells_, [&](CellIndex index) { return index < torus.cells(); }),
        "a geyser lies outside the world");
}

} // namespace minuend::evochora
