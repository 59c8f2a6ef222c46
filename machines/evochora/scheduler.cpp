#include "machines/evochora/scheduler.hpp"

#include "machines/evochora/execution.hpp"

namespace minuend::evochora {

Scheduler::Scheduler(const Habitat& habitat, Counters& counters, Fetch fetch)
    : habitat_(habitat), counters_(counters), fetch_(fetch), claimed_(habitat.world.torus().cells() / 8 + 1) {
}

Stop Scheduler::run(const Limits& limits, const Inspector& inspector) {
    while (!habitat_.population.living().empty()) {
        if (limits.reached_by(counters_)) {
            return Stop::limit;
        }
        plan();
        resolve_conflicts();
        if (inspector) {
            execute_inspected(inspector);
        } else {
            execute(0, plans_.size());
        }
        habitat_.population.settle();
        habitat_.world.sources().feed(habitat_.world, ++counters_.cycles);
    }
    return Stop::halted;
}

void Scheduler::plan() {
    const std::span<const Organism> organisms = habitat_.population.living();
    plans_.resize(organisms.size());
    contenders_.resize(organisms.size());
    const Cell* const cells = habitat_.world.cells();
    const Rules& rules = habitat_.rules;
    std::size_t count = 0;
    for (std::uint32_t index = 0; index < organisms.size(); ++index) {
        const Op op = op_of(cells[organisms[index].ip]);
        plans_[index] = {op};
        // A branch here would be mispredicted all the time.
        contenders_[count] = index;
        count += rules[op].claims ? 1 : 0;
    }
    contender_count_ = count;
}

void Scheduler::resolve_conflicts() {
    if (contender_count_ < 2) {
        return;
    }
    const std::span<const Organism> organisms = habitat_.population.living();
    for (const std::uint32_t index : std::span(contenders_).first(contender_count_)) {
        if (const std::optional<Site> site = aim_of(habitat_.world, organisms[index], plans_[index].op)) {
            std::uint8_t& bits = claimed_.data()[*site / 8];
            const unsigned bit = 1U << (*site % 8);
            plans_[index].waits = (bits & bit) != 0;
            bits |= bit;
            claims_.push_back(*site);
        }
    }
    for (const Site site : claims_) {
        claimed_.data()[site / 8] = 0;
    }
    claims_.clear();
}

[[gnu::flatten]] void Scheduler::execute(std::size_t first, std::size_t end) {
    Organism* const organisms = habitat_.population.living().data();
    const Plan* const plans = plans_.data();
    Cursor::Buffer buffer;
    std::uint64_t waiting = 0;
    for (std::size_t index = first; index < end; ++index) {
        if (plans[index].waits) [[unlikely]] {
            ++waiting;
        } else {
            Execution(habitat_, fetch_, buffer, organisms[index], plans[index].op).run();
        }
    }
    counters_.instructions += end - first - waiting;
}

void Scheduler::execute_inspected(const Inspector& inspector) {
    for (std::size_t index = 0; index < plans_.size(); ++index) {
        const std::function<void()> step = [&] { execute(index, index + 1); };
        inspector(habitat_.population.living()[index], plans_[index].op,
                  plans_[index].waits ? nullptr : step);
    }
}

} // namespace minuend::evochora
