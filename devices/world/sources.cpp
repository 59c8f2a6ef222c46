#include "devices/world/sources.hpp"

#include "core/archive.hpp"
#include "core/numbers.hpp"
#include "devices/world/world.hpp"

#include <algorithm>
#include <array>
#include <fmt/core.h>

namespace minuend::evochora {

namespace {

constexpr std::uint64_t max_source_amount = low_bits(Cell::max_payload_bits - 1);
constexpr std::uint64_t max_shade_cells = 1 << 16;
constexpr std::uint64_t max_geysers = 1 << 16;
/// Random cells looked at for each geyser, before a world counts as too full for it.
constexpr unsigned geyser_attempts = 1000;

/// Each ray is a cache miss, so several are aimed before any lands.
constexpr std::uint32_t rays_at_once = 32;

Key source_key(std::string name, std::string help, std::string fallback, std::uint64_t min,
               std::uint64_t max) {
    return {.name = std::move(name),
            .type = Key::Type::count,
            .help = std::move(help),
            .fallback = std::move(fallback),
            .min = min,
            .max = max};
}

std::uint32_t shade_width(const Torus& torus, unsigned axis, std::uint32_t radius) {
    return std::min(2 * radius + 1, torus.extent(axis));
}

void check_shade(const Settings& solar, const Torus& torus, std::uint32_t radius) {
    std::uint64_t cells = 1;
    for (unsigned axis = 0; axis < torus.axes(); ++axis) {
        cells *= shade_width(torus, axis, radius);
    }
    if (cells > max_shade_cells) {
        solar.fail("radius", fmt::format("radius: in this world it spans {} cells; the most is {}",
                                         with_commas(cells), with_commas(max_shade_cells)));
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
                source_key("area", "The cells that share that chance; 0 means the whole world.", "0", 0,
                           Torus::max_cells),
                source_key("amount", "The energy that a ray leaves.", "50", 1, max_source_amount),
                source_key("radius", "A ray is lost if an owned cell is this near on every axis.", "2", 0,
                           max_shade_cells),
            }};
}

Key EnergySources::geysers_key() {
    return {.name = "geysers",
            .type = Key::Type::map,
            .help = "Fixed spots that put ENERGY on a neighbouring cell.",
            .keys = {
                source_key("count", "How many there are, at random cells.", "5", 0, max_geysers),
                source_key("period", "The ticks between eruptions.", "100", 1, unlimited),
                source_key("amount", "The energy of an eruption.", "200", 1, max_source_amount),
            }};
}

EnergySources::EnergySources(const Settings& world, const Torus& torus, std::uint64_t seed)
    : random_(Random::stream(seed, 0)) {
    if (world.has("solar")) {
        const Settings solar = world.map("solar");
        const double probability = solar.real("probability");
        if (probability < 0 || probability > 1) {
            solar.fail("probability", "probability: expected a number from 0 to 1");
        }
        const std::uint64_t area = solar.count("area") == 0 ? torus.cells() : solar.count("area");
        sun_.tries = static_cast<std::uint32_t>((torus.cells() + area - 1) / area);
        sun_.probability = probability * torus.cells() / static_cast<double>(sun_.tries * area);
        sun_.amount = static_cast<std::int32_t>(solar.count("amount"));
        sun_.radius = static_cast<std::uint32_t>(solar.count("radius"));
        check_shade(solar, torus, sun_.radius);
    }
    if (world.has("geysers")) {
        const Settings geysers = world.map("geysers");
        geysers_ = {static_cast<std::uint32_t>(geysers.count("count")), geysers.count("period"),
                    static_cast<std::int32_t>(geysers.count("amount"))};
    }
}

void EnergySources::open(World& world) {
    std::uint64_t attempts = std::uint64_t{geysers_.count} * geyser_attempts;
    for (; vents_.size() < geysers_.count && attempts > 0; --attempts) {
        const Site site = random_.below(world.torus().cells());
        if (world.at(site).empty()) {
            world.put(site, Cell::of(Type::structure, -1));
            vents_.push_back(site);
        }
    }
}

void EnergySources::feed(World& world, std::uint64_t tick) {
    for (std::uint32_t done = 0; done < sun_.tries; done += rays_at_once) {
        shine(world, std::min(sun_.tries - done, rays_at_once));
    }
    if (!vents_.empty() && tick % geysers_.period == 0) {
        for (const Site geyser : vents_) {
            erupt(world, geyser);
        }
    }
}

void EnergySources::shine(World& world, std::uint32_t tries) {
    std::array<Site, rays_at_once> sites{};
    std::size_t rays = 0;
    for (; tries > 0; --tries) {
        if (random_.chance(sun_.probability)) {
            sites[rays] = random_.below(world.torus().cells());
            __builtin_prefetch(world.cells() + sites[rays++]);
        }
    }
    for (const Site site : std::span(sites).first(rays)) {
        if (world.at(site).empty() && !is_shaded(world, site, world.torus().axes() - 1)) {
            world.put(site, Cell::of(Type::energy, sun_.amount));
        }
    }
}

bool EnergySources::is_shaded(const World& world, Site site, unsigned axis) const {
    const Torus& torus = world.torus();
    const std::uint32_t extent = torus.extent(axis);
    const Site first = torus.moved_along(site, axis, -std::int64_t{sun_.radius});
    const std::uint32_t start = torus.coordinate(first, axis);
    const std::uint32_t width = shade_width(torus, axis, sun_.radius);
    for (std::uint32_t step = 0; step < width; ++step) {
        const Site near = first + (start + step < extent ? step : step - extent) * torus.stride(axis);
        if (axis == 0 ? world.owner(near) != nobody : is_shaded(world, near, axis - 1)) {
            return true;
        }
    }
    return false;
}

void EnergySources::erupt(World& world, Site geyser) {
    std::array<Site, 2 * Torus::max_axes> vacant{};
    std::uint32_t count = 0;
    for (unsigned axis = 0; axis < world.torus().axes(); ++axis) {
        for (const int side : {-1, 1}) {
            const Site site = world.torus().moved_along(geyser, axis, side);
            if (world.at(site).empty()) {
                vacant[count++] = site;
            }
        }
    }
    if (count != 0) {
        world.put(vacant[random_.below(count)], Cell::of(Type::energy, geysers_.amount));
    }
}

void EnergySources::serialize(Archive& archive, const Torus& torus) {
    archive(random_.state, vents_);
    archive.require(std::ranges::all_of(vents_, [&](Site site) { return site < torus.cells(); }),
                    "a geyser lies outside the world");
}

} // namespace minuend::evochora
