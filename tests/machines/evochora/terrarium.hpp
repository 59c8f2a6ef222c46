#pragma once

#include "core/error.hpp"
#include "machines/evochora/describe.hpp"
#include "machines/evochora/language/assembler.hpp"
#include "machines/loader.hpp"
#include "tests/support/rig.hpp"

#include <catch2/catch.hpp>

namespace minuend::evochora {

inline Program assemble_text(std::string_view text, const std::vector<std::uint64_t>& shape = {120, 50}) {
    return assemble({SourceText::from_bytes("main.evo", text)}, Torus(shape), {.listing = true});
}

/// A machine that runs a source text.
struct Terrarium {
    explicit Terrarium(std::string_view source, std::initializer_list<std::string> overrides = {})
        : Terrarium(source, test::RigOptions{.machine = "evochora", .overrides = overrides}) {}
    Terrarium(std::string_view source, const test::RigOptions& options)
        : rig(options,
              assemble_text(source, world_settings(load_description(test::registry(), options.machine,
                                                                    options.overrides))
                                        .counts("shape"))) {}

    Simulation& simulation() const { return dynamic_cast<Simulation&>(*rig.machine); }
    World& world() const { return simulation().world(); }
    /// Up to this tick since power-on.
    Stop run(std::uint64_t ticks) const { return rig.machine->run({.cycles = ticks}); }
    const Organism& organism(std::uint64_t id = 0) const {
        const Organism* found = simulation().population().find(id);
        REQUIRE(found != nullptr);
        return *found;
    }
    std::string dr(std::uint32_t index, std::uint64_t id = 0) const {
        return organism(id).registers.text(index);
    }
    Site site(const Vector& position) const { return world().torus().moved(0, position); }
    std::string cell(const Vector& position) const { return to_text(world().at(site(position))); }

    test::Rig rig;
};

} // namespace minuend::evochora
