#pragma once

#include "core/device.hpp"
#include "core/memory.hpp"
#include "devices/world/cell.hpp"
#include "devices/world/sources.hpp"
#include "devices/world/view.hpp"

#include <functional>

namespace minuend {
struct Description;
struct DeviceType;
} // namespace minuend

namespace minuend::evochora {

/// An organism's id plus one.
using Owner = std::uint64_t;
inline constexpr Owner nobody = 0;

/// The grid that Evochora's organisms live in. On the bus, each cell is one 32-bit word.
class World : public Device {
public:
    World(const Settings& settings, std::uint64_t seed);

    const Torus& torus() const { return torus_; }
    const Cell* cells() const { return reinterpret_cast<const Cell*>(cells_.data()); }
    Cell at(Site site) const { return cells()[site]; }
    Owner owner(Site site) const { return reinterpret_cast<const Owner*>(owners_.data())[site]; }
    /// An empty cell has no owner, whatever is given.
    void put(Site site, Cell cell, Owner owner = nobody);
    /// The sum of all ENERGY cells.
    std::int64_t energy() const { return energy_; }

    EnergySources& sources() { return sources_; }
    View& view() { return view_; }
    /// Lets the picture show who is alive.
    void show_residents(std::function<std::vector<Resident>()> residents) {
        residents_ = std::move(residents);
    }

    std::uint64_t words() const override { return torus_.cells(); }
    Word read(std::uint64_t offset, TransferKind /*kind*/) override { return peek(offset); }
    void write(std::uint64_t offset, Word value) override;
    Word peek(std::uint64_t offset) const override;
    void serialize(Archive& archive) override;
    void inspect(Json& state) const override;

    bool is_display() const override { return true; }
    bool has_drawn() const override { return true; }
    void draw(Picture& picture) const override;

private:
    Torus torus_;
    Memory cells_;
    Memory owners_;
    std::int64_t energy_ = 0;
    EnergySources sources_;
    View view_;
    std::function<std::vector<Resident>()> residents_;
};

DeviceType world_type();
/// The settings of a description's world. Throws Error unless it has exactly one.
const Settings& world_settings(const Description& description);
Torus torus_of(const Settings& world);

} // namespace minuend::evochora
