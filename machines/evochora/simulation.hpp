#pragma once

#include "machines/evochora/placement.hpp"
#include "machines/evochora/scheduler.hpp"

namespace minuend::evochora {

/// The Evochora machine: organisms in a world. It halts when the last of them dies.
class Simulation : public Machine {
public:
    /// Throws SourceError for wait states, and for any device with an address other than the world.
    explicit Simulation(std::unique_ptr<Board> board);

    const Rules& rules() const { return rules_; }
    World& world() const { return world_; }
    Population& population() { return population_; }
    const Population& population() const { return population_; }
    SharedState shared() { return {rules_, world_, population_}; }

    /// The program that an organism's founder ran, without its image. Null after a restore.
    const Program* program_of(const Organism& organism) const;
    /// Translates a cell of this organism's body to an address of that program's symbols and lines.
    std::optional<Address> program_address(const Organism& organism, CellIndex index) const;
    /// The line of that program which corresponds to IP, or null.
    const SourceLine* source_line(const Organism& organism) const;

    Stop run_traced(const Limits& limits, TraceLevel level, const TraceSink& sink) override;
    /// Evochora never faults: a failed instruction only costs its organism energy.
    std::string fault() const override { return {}; }
    void report(Json& report) const override;

protected:
    void load_cpu(Program& program) override;
    void serialize_cpu(Archive& archive) override { population_.serialize(archive); }

private:
    struct LoadedProgram {
        Program program;
        CellIndex entry = 0;
    };

    void add_program(const Placement& placement, Program program);

    World& world_;
    Rules rules_;
    std::vector<Placement> placements_;
    Population population_;
    std::vector<LoadedProgram> programs_;
};

} // namespace minuend::evochora
