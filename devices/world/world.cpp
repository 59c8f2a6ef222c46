#include "devices/world/world.hpp"

#include "core/archive.hpp"
#include "core/error.hpp"
#include "core/registry.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <nlohmann/json.hpp>
#include <sys/mman.h>

namespace minuend::evochora {

namespace {

std::int64_t energy_in(Cell cell) {
    return cell.type() == Type::energy ? cell.payload() : 0;
}

/// Organisms are scattered all over the world, so with small pages most steps miss the TLB. A huge
/// world is left alone, as it stays cheap only while its empty parts are untouched.
void ask_for_huge_pages(const Memory& memory) {
    constexpr std::uint64_t most_bytes = 64 << 20;
    if (memory.size() <= most_bytes) {
        madvise(memory.data(), memory.size(), MADV_HUGEPAGE);
    }
}

View view_of(const Settings& world, const Torus& torus) {
    View view(torus);
    if (world.has("slice")) {
        try {
            view.choose_slice(world.text("slice"));
        } catch (const Error& error) {
            world.fail("slice", fmt::format("slice: {}", error.what()));
        }
    }
    view.set_zoom(static_cast<std::uint32_t>(world.count("zoom")));
    return view;
}

} // namespace

World::World(const Settings& settings, std::uint64_t seed)
    : torus_(torus_of(settings)), cells_(torus_.cells() * sizeof(Cell)),
      owners_(torus_.cells() * sizeof(Owner)), sources_(settings, torus_, seed),
      view_(view_of(settings, torus_)) {
    ask_for_huge_pages(cells_);
    ask_for_huge_pages(owners_);
}

void World::put(Site site, Cell cell, Owner owner) {
    energy_ += energy_in(cell) - energy_in(at(site));
    reinterpret_cast<Cell*>(cells_.data())[site] = cell;
    const Owner next = cell.empty() ? nobody : owner;
    // Pages of owners stay untouched where only the sun has been.
    if (next != this->owner(site)) {
        reinterpret_cast<Owner*>(owners_.data())[site] = next;
    }
}

void World::write(std::uint64_t offset, Word value) {
    const Cell cell{static_cast<std::int32_t>(value)};
    if (cell.is_scalar()) {
        put(static_cast<Site>(offset), cell);
    }
}

Word World::peek(std::uint64_t offset) const {
    return static_cast<std::uint32_t>(at(static_cast<Site>(offset)).bits);
}

void World::serialize(Archive& archive) {
    archive(cells_, owners_);
    sources_.serialize(archive, torus_);
    if (archive.is_loading()) {
        const std::span<const Cell> all(cells(), torus_.cells());
        archive.require(std::ranges::all_of(all, &Cell::is_scalar), "a cell of the world has no known type");
        energy_ = 0;
        for (const Cell cell : all) {
            energy_ += energy_in(cell);
        }
    }
}

void World::inspect(Json& state) const {
    for (unsigned axis = 0; axis < torus_.axes(); ++axis) {
        state["shape"].push_back(torus_.extent(axis));
    }
    state["energy"] = energy_;
}

void World::draw(Picture& picture) const {
    view_.draw(*this, residents_ ? residents_() : std::vector<Resident>{}, picture);
}

DeviceType world_type() {
    return {
        .name = "world",
        .summary = "Evochora's grid of typed cells, which wraps on every axis",
        .keys =
            {
                {.name = "shape",
                 .type = Key::Type::count,
                 .help = "The cells along each axis, x first.",
                 .fallback = "[120, 50]",
                 .list = true,
                 .min = 1},
                EnergySources::solar_key(),
                EnergySources::geysers_key(),
                {.name = "slice",
                 .help =
                     "The plane that pictures show: x or y, or a coordinate, for each axis, as in x|y|3."},
                {.name = "zoom",
                 .type = Key::Type::count,
                 .help = "Pixels along the side of a cell; 0 fits the picture to a window.",
                 .fallback = "0",
                 .max = View::max_zoom},
            },
        .make = [](const Settings& settings,
                   Board& board) { return std::make_unique<World>(settings, board.seed); },
    };
}

const Settings& world_settings(const Description& description) {
    if (std::ranges::count(description.devices, "world", &Component::type) != 1) {
        throw Error(fmt::format("machine '{}' needs exactly one device of type world", description.name));
    }
    return std::ranges::find(description.devices, "world", &Component::type)->settings;
}

Torus torus_of(const Settings& world) {
    const std::vector<std::uint64_t> shape = world.counts("shape");
    try {
        return Torus(shape);
    } catch (const Error& error) {
        world.fail("shape", fmt::format("shape: {}", error.what()));
    }
}

} // namespace minuend::evochora
