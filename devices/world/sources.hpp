#pragma once

#include "core/archive.hpp"
#include "core/settings.hpp"
#include "devices/world/random.hpp"
#include "devices/world/torus.hpp"

namespace minuend::evochora {

class World;

/// Sunlight and geysers, which put ENERGY cells into a world. Either may be absent.
class EnergySources {
public:
    static Key solar_key();
    static Key geysers_key();

    EnergySources(const Settings& world, const Torus& torus, std::uint64_t seed);

    /// Puts the geysers on random empty cells.
    void place_geysers(World& world);
    /// Called at the end of each tick. Ticks count from 1.
    void add_energy(World& world, std::uint64_t tick);
    void serialize(Archive& archive, const Torus& torus);

private:
    void shine(World& world, std::uint32_t tries);
    void erupt(World& world, CellIndex geyser);
    /// Whether an owned cell is within the sun's radius, along `axis` and the axes below it.
    bool is_near_owned_cell(const World& world, CellIndex index, unsigned axis) const;

    struct Sun {
        std::uint32_t tries = 0; ///< chances of a ray in each tick
        double probability = 0;
        std::int32_t amount = 0;
        std::uint32_t radius = 0;
    };
    struct Geysers {
        std::uint32_t count = 0;
        std::uint64_t period = 1;
        std::int32_t amount = 0;
    };

    Sun sun_;
    Geysers geysers_;
    std::vector<CellIndex> geyser_cells_;
    Random random_;
};

} // namespace minuend::evochora
