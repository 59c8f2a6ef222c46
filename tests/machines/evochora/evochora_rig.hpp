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

/// Forks a child at 0|2, which starts in tick 5 with 100 energy. The parent's next instruction is at 15|0.
inline std::string with_child(const std::string& parent, const std::string& child) {
    return "SETV %DR0 -11|2\nSETI %DR1 DATA:100\nSETV %DR2 1|0\nFORK %DR0 %DR1 %DR2\n" + parent +
           "\n.ORG 0|2\n" + child;
}

/// An Evochora machine that is loaded with a source text.
struct EvochoraRig : test::Rig {
    explicit EvochoraRig(std::string_view source, std::initializer_list<std::string> overrides = {})
        : EvochoraRig(source, test::RigOptions{.machine = "evochora", .overrides = overrides}) {}
    EvochoraRig(std::string_view source, const test::RigOptions& options)
        : Rig(options,
              assemble_text(source, world_settings(load_description(test::registry(), options.machine,
                                                                    options.overrides))
                                        .counts("shape"))) {}

    Simulation& simulation() const { return dynamic_cast<Simulation&>(*machine); }
    World& world() const { return simulation().world(); }
    /// Up to this tick since power-on.
    Stop run(std::uint64_t ticks) const { return machine->run({.cycles = ticks}); }
    const Organism& organism(std::uint64_t id = 0) const {
        const Organism* found = simulation().population().find(id);
        REQUIRE(found != nullptr);
        return *found;
    }
    std::string dr(std::uint32_t index, std::uint64_t id = 0) const {
        return organism(id).registers.text(index);
    }
    CellIndex index_of(const Vector& position) const { return world().torus().moved(0, position); }
    std::string cell(const Vector& position) const { return to_text(world().at(index_of(position))); }
};

} // namespace minuend::evochora
