#pragma once

#include "core/files.hpp"
#include "machines/evochora/simulation.hpp"

namespace minuend::evochora {

// After a restore, each log keeps the rows of its file that precede the snapshot.

/// The `--population` file: a CSV row for each sample. It can be read during the run.
class PopulationLog {
public:
    PopulationLog(const std::string& path, const Simulation& simulation, bool is_restored);

    /// Does nothing unless this tick is later than the last row.
    void sample();
    void finish();

private:
    OutputFile file_;
    const Simulation& simulation_;
    std::optional<std::uint64_t> last_tick_;
};

/// The `--family-tree` file: a CSV row for each organism, written when it dies or when the run ends.
class FamilyTree {
public:
    FamilyTree(const std::string& path, const Simulation& simulation, bool is_restored);

    /// Ignores a death that repeats because the debugger went backwards.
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
