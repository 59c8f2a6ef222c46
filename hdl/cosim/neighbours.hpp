#pragma once

#include "core/registry.hpp"
#include "hdl/cosim/lockstep.hpp"

namespace minuend::hdl {

/// A run from power-on that can be made again.
struct RepeatableRun {
    Description description;
    Program program;
    std::string input;
    std::vector<std::pair<std::uint64_t, std::int32_t>> keys; ///< each with the instruction that reads it
    std::uint64_t seed = 0;
    CheckOptions options;
};

/// A description or a binding that differs from another in one value.
struct Neighbour {
    std::string name;    ///< "late_branch: true"
    std::string setting; ///< "cpu.late_branch=true"; empty if the binding differs
    std::shared_ptr<const Binding> binding;

    /// "agrees with late_branch: true (--set cpu.late_branch=true)"
    std::string hint() const;
};

/// The neighbours with which the same core gets through a run that ended in `mismatch`. There are none if
/// the run is too long to make again, or does not fail in the same place.
std::vector<Neighbour> agreeing_neighbours(const Registry& registry, const RepeatableRun& run,
                                           CoreMaker make_core, const Mismatch& mismatch);

Description with_setting(const Registry& registry, const Description& description,
                         const std::string& setting);

} // namespace minuend::hdl
