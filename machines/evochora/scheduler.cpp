#include "machines/evochora/scheduler.hpp"

#include "machines/evochora/execution.hpp"

namespace minuend::evochora {

Stop Scheduler::run(const Limits& limits) {
    while (!habitat_.population.living().empty()) {
        if (limits.reached_by(counters_)) {
            return Stop::limit;
        }
        counters_.instructions += take_turns();
        habitat_.population.settle();
        habitat_.world.sources().feed(habitat_.world, ++counters_.cycles);
    }
    return Stop::halted;
}

PhasedScheduler::PhasedScheduler(const Habitat& habitat, Counters& counters, Inspector inspector)
    : Scheduler(habitat, counters), inspector_(std::move(inspector)), claimed_(habitat.world.torus()) {}

std::uint64_t PhasedScheduler::take_turns() {
    plan();
    resolve_conflicts();
    for (const Plan& plan : plans_) {
        if (inspector_) {
            const std::function<void()> step = [&] { execute(plan); };
            inspector_(*plan.organism, plan.op, plan.waits ? nullptr : step);
        } else if (!plan.waits) {
            execute(plan);
        }
    }
    return static_cast<std::uint64_t>(std::ranges::count(plans_, false, &Plan::waits));
}

void PhasedScheduler::plan() {
    plans_.clear();
    for (Organism& organism : habitat_.population.living()) {
        plans_.push_back({&organism, op_of(habitat_.world.at(organism.ip))});
    }
}

void PhasedScheduler::resolve_conflicts() {
    claimed_.clear();
    for (Plan& plan : plans_) {
        if (habitat_.rules[plan.op].claims) {
            const std::optional<Site> site = aim_of(habitat_.world, *plan.organism, plan.op);
            plan.waits = site && !claimed_.insert(*site);
        }
    }
}

void PhasedScheduler::execute(const Plan& plan) const {
    const World& world = habitat_.world;
    const Surroundings around{habitat_,      habitat_.rules,       world,
                              world.cells(), world.torus().axes(), Fetch::stepwise};
    Cursor::Buffer buffer;
    Execution(around, buffer, *plan.organism, plan.op).run();
}

} // namespace minuend::evochora
