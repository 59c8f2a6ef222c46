#pragma once

#include "machines/evochora/effects.hpp"
#include "machines/evochora/site_set.hpp"

namespace minuend::evochora {

/// Runs ticks, and stops only between them.
class Scheduler : public Engine {
public:
    Scheduler(const Habitat& habitat, Counters& counters) : habitat_(habitat), counters_(counters) {}
    Stop run(const Limits& limits) override;

protected:
    /// Gives each living organism its turn. Returns how many did not have to wait.
    virtual std::uint64_t take_turns() = 0;

    Habitat habitat_;

private:
    Counters& counters_;
};

/// The `cycle` engine, which defines a tick: every organism reads its opcode, conflicts are resolved,
/// and those that lost none execute in order of id.
class PhasedScheduler : public Scheduler {
public:
    /// Stands in for the execution of each organism in turn. It is given the opcode that was read, and
    /// must call `execute`, unless that is null because the organism has to wait.
    using Inspector = std::function<void(const Organism&, Op, const std::function<void()>& execute)>;

    PhasedScheduler(const Habitat& habitat, Counters& counters, Inspector inspector = {});

private:
    struct Plan {
        Organism* organism = nullptr;
        Op op = Op::nop;
        bool waits = false;
    };

    std::uint64_t take_turns() override;
    void plan();
    void resolve_conflicts();
    void execute(const Plan& plan) const;

    Inspector inspector_;
    std::vector<Plan> plans_;
    SiteSet claimed_;
};

} // namespace minuend::evochora
