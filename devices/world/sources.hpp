#pragma once

#include "core/settings.hpp"
#include "devices/world/random.hpp"
#include "devices/world/torus.hpp"

namespace minuend {
class Archive;
}

namespace minuend::evochora {

class World;

/// What puts ENERGY into a world: sunlight and geysers. Either may be absent.
class EnergySources {
public:
    static Key solar_key();
    static Key geysers_key();

    EnergySources(const Settings& world, const Torus& torus, std::uint64_t seed);

    /// Sinks the geysers into empty cells.
    void open(World& world);
    /// After the organisms have moved in tick number `tick`, counted from 1.
    void feed(World& world, std::uint64_t tick);
    void serialize(Archive& archive, const Torus& torus);

private:
    void shine(World& world, std::uint32_t tries);
    void erupt(World& world, Site geyser);
    /// Searches along `axis` and those below it.
    bool is_shaded(const World& world, Site site, unsigned axis) const;

    struct Sun {
        std::uint32_t tries = 0;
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
    std::vector<Site> vents_;
    Random random_;
};

} // namespace minuend::evochora
