#pragma once

#include "machines/evochora/effects.hpp"
#include "machines/evochora/language/image.hpp"

namespace minuend::evochora {

/// Where the copies of one program go.
struct Placement {
    std::string path; ///< empty for the main program, which the command line names
    std::optional<Vector> at;
    std::optional<Vector> spacing;
    std::uint64_t copies = 1;
    std::int64_t energy = 0;
    Location declared;
};

/// The CPU's keys that place the main program, and `programs` for the others.
std::vector<Key> placement_keys();
/// The first is the main program's.
std::vector<Placement> read_placements(const Settings& cpu, const Torus& torus, const Rules& rules);

/// Writes the copies into the world, and gives each a founder. Throws if they do not fit.
void place_program(const SharedState& shared, const Placement& placement, const Image& image,
                   const std::string& name, std::uint32_t program);

} // namespace minuend::evochora
