#pragma once

#include "core/registry.hpp"
#include "devices/world/cell.hpp"
#include "devices/world/sources.hpp"
#include "devices/world/view.hpp"

namespace minuend::evochora {

/// An organism's id plus one.
using Owner = std::uint64_t;
inline constexpr Owner no_owner = 0;

/// The grid that Evochora's organisms live in. Each cell is one 32-bit word on the bus. The world is a port
/// and not RAM, because a write also updates the cell's owner and the total energy. No device can overlap a
/// port, so every cell's address always leads here.
class World final : public Device {
public:
    World(const Settings& settings, std::uint64_t seed);

    const Torus& torus() const { return torus_; }
    const Cell* cells() const { return reinterpret_cast<const Cell*>(cells_.data()); }
    Cell at(CellIndex index) const { return cells()[index]; }
    Owner owner(CellIndex index) const { return reinterpret_cast<const Owner*>(owners_.data())[index]; }
    /// An empty cell never has an owner; this and set_owner() ignore `owner` for one.
    void put(CellIndex index, Cell cell, Owner owner = no_owner);
    void set_owner(CellIndex index, Owner owner);
    /// The sum of all ENERGY cells.
    std::int64_t energy() const { return energy_; }

    Address address_of(CellIndex index) const { return base_ + index; }
    /// Empty for an address outside the world.
    std::optional<CellIndex> index_at(Address address) const {
        return address - base_ < torus_.cells() ? std::optional(static_cast<CellIndex>(address - base_))
                                                : std::nullopt;
    }

    EnergySources& sources() { return sources_; }
    View& view() { return view_; }
    using MarkerSource = std::function<std::vector<OrganismMarker>()>;
    /// draw() calls `source` for the living organisms.
    void set_marker_source(MarkerSource source) { markers_ = std::move(source); }

    std::uint64_t words() const override { return torus_.cells(); }
    void connect(Bus& bus, std::span<std::uint8_t> /*covered*/) override { base_ = bus.slot_of(*this)->at; }
    Word read(std::uint64_t offset, TransferKind /*kind*/) override { return peek(offset); }
    void write(std::uint64_t offset, Word value) override;
    Word peek(std::uint64_t offset) const override { return at(static_cast<CellIndex>(offset)).word(); }
    void serialize(Archive& archive) override;
    void inspect(Json& state) const override;

    bool is_display() const override { return true; }
    bool has_drawn() const override { return true; }
    void draw(Picture& picture) const override { draw(view_, picture); }
    void draw(const View& view, Picture& picture) const;

private:
    Torus torus_;
    Address base_ = 0;
    Memory cells_;
    Memory owners_;
    std::int64_t energy_ = 0;
    EnergySources sources_;
    View view_;
    MarkerSource markers_;
};

/// The settings of a description's world. Throws SourceError unless it has exactly one.
const Settings& world_settings(const Description& description);
Torus torus_of(const Settings& world);

} // namespace minuend::evochora
