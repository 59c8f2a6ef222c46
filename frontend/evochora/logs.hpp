#pragma once

#include "core/files.hpp"
#include "machines/evochora/simulation.hpp"

namespace minuend::evochora {

// For a world that was restored, each file keeps the rows that it has from before that moment.

/// A CSV row of figures for each sample. It can be read while the run goes on.
class PopulationLog {
public:
    PopulationLog(const std::string& path, const Simulation& simulation, bool is_restored);

    /// Does nothing unless this tick is later than the last row.
    void sample();
    void finish();

private:
    PopulationLog(std::string_view start, const std::string& path, const Simulation& simulation);

    OutputFile file_;
    const Simulation& simulation_;
    std::optional<std::uint64_t> last_tick_;
};

/// A CSV row for each organism, written when it dies or when the run ends, so that none need be kept.
class FamilyTree {
public:
    FamilyTree(const std::string& path, const Simulation& simulation, bool is_restored);

    /// Ignores a death that is seen again because the run went back in time.
    void note_death(const Organism& organism);
    /// Writes out the deaths so far. It may throw, so it is called between ticks.
    void flush();
    void finish();

private:
    using Death = std::pair<std::uint64_t, std::uint64_t>; ///< the tick and the id

    OutputFile file_;
    const Simulation& simulation_;
    std::string rows_;
    Death last_death_;
};

} // namespace minuend::evochora
