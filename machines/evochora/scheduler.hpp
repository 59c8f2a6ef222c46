#pragma once

#include "core/memory.hpp"
#include "machines/evochora/cursor.hpp"

namespace minuend::evochora {

/// Runs ticks. Each has three phases: every organism reads its opcode, conflicts are resolved, and
/// those that did not lose one execute in order of id.
class Scheduler {
public:
    /// Stands in for the execution of each organism in turn. It is given the opcode that was read, and
    /// must call `execute`, unless that is null because the organism has to wait.
    using Inspector = std::function<void(const Organism&, Op, const std::function<void()>& execute)>;

    Scheduler(const Habitat& habitat, Counters& counters, Fetch fetch);

    /// Stops only between ticks.
    Stop run(const Limits& limits, const Inspector& inspector = {});

private:
    struct Plan {
        Op op = Op::nop;
        bool waits = false;
    };

    void plan();
    void resolve_conflicts();
    void execute(std::size_t first, std::size_t end);
    void execute_inspected(const Inspector& inspector);

    Habitat habitat_;
    Counters& counters_;
    Fetch fetch_;
    std::vector<Plan> plans_;               ///< one for each living organism
    std::vector<std::uint32_t> contenders_; ///< the first `contender_count_` are indices into plans_
    std::size_t contender_count_ = 0;
    std::vector<Site> claims_;
    Memory claimed_; ///< a bit for each site in claims_
};

} // namespace minuend::evochora
