#include "devices/world/world.hpp"

#include "core/error.hpp"
#include "core/huge_pages.hpp"
#include "devices/device_types.hpp"
#include "devices/keys.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>
#include <utility>

namespace minuend::evochora {

namespace {

std::int64_t energy_in(Cell cell) {
    return cell.type() == Type::energy ? cell.payload() : 0;
}

View view_of(const Settings& world, const Torus& torus) {
    View view(torus, static_cast<std::uint32_t>(world.count("zoom")));
    if (world.has("slice")) {
        try {
            view.choose_slice(world.text("slice"));
        } catch (const Error& error) {
            world.fail("slice", fmt::format("slice: {}", error.what()));
        }
    }
    return view;
}

} // namespace

World::World(const Settings& settings, std::uint64_t seed)
    : torus_(torus_of(settings)), cells_(torus_.cells() * sizeof(Cell)),
      owners_(torus_.cells() * sizeof(Owner)), sources_(settings, torus_, seed),
      view_(view_of(settings, torus_)) {
    // Organisms are scattered over the world, so with small pages most steps miss the TLB. A very large world
    // keeps small pages, so that its empty parts take no memory.
    constexpr std::uint64_t most_bytes = 64 << 20;
    for (const Memory* memory : {&cells_, &owners_}) {
        prefer_huge_pages(memory->data(), memory->size() <= most_bytes ? memory->size() : 0);
    }
}

void World::put(CellIndex index, Cell cell, Owner owner) {
    energy_ += energy_in(cell) - energy_in(at(index));
    reinterpret_cast<Cell*>(cells_.data())[index] = cell;
    set_owner(index, owner);
}

void World::set_owner(CellIndex index, Owner owner) {
    const Owner next = at(index).empty() ? no_owner : owner;
    // Skipping redundant stores leaves the pages under unowned cells unallocated.
    if (next != this->owner(index)) {
        reinterpret_cast<Owner*>(owners_.data())[index] = next;
    }
}

void World::write(std::uint64_t offset, Word value) {
    if (const Cell cell = Cell::from_word(value); cell.is_scalar()) {
        put(static_cast<CellIndex>(offset), cell);
    }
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

void World::draw(const View& view, Picture& picture) const {
    view.draw(*this, markers_ ? markers_() : std::vector<OrganismMarker>{}, picture);
}

DeviceType world_type() {
    return {
        .name = "world",
        .summary = "Evochora's grid of typed cells, which wraps on every axis",
        .keys = {{.name = "shape",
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
                 count_key("zoom", "Pixels along the side of a cell; 0 fits the picture to a window.", 0, 0,
                           View::max_zoom)},
        .make = [](const Settings& settings,
                   Board& board) { return std::make_unique<World>(settings, board.seed); },
    };
}

const Settings& world_settings(const Description& description) {
    const Component* found = nullptr;
    const std::string message =
        fmt::format("machine '{}' needs exactly one device of type world", description.name);
    for (const Component& device : description.devices) {
        if (device.type == "world" && std::exchange(found, &device) != nullptr) {
            device.settings.fail("type", fmt::format("'{}' is a second world; {}", device.name, message));
        }
    }
    if (found == nullptr) {
        description.cpu.settings.fail("type", message);
    }
    return found->settings;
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
