#pragma once

#include "machines/evochora/scheduler.hpp"

namespace minuend::evochora {

/// The `interp` engine. It visits each organism once in a tick instead of three times, which matters
/// when the population outgrows the host's caches. Since the lower id wins a conflict, an organism's
/// plan can be made just before its turn, given the cells as they were when the tick began.
class SweepScheduler : public Scheduler {
public:
    SweepScheduler(const Habitat& habitat, Counters& counters);

private:
    std::uint64_t take_turns() override;
    /// With the number of axes known, the loops over them unroll. 0 stands for any number.
    template <unsigned Axes>
    [[gnu::flatten]] std::uint64_t sweep();
    [[gnu::noinline]] bool wins_claim(const Organism& organism, Op op);

    Cell* earlier_cells() const { return reinterpret_cast<Cell*>(earlier_.data()); }
    Cell at_start_of_tick(const Cell* cells, Site site) const {
        return touched_.contains(site) ? earlier_cells()[site] : cells[site];
    }

    SiteSet claimed_;
    SiteSet touched_; ///< the cells that may have changed in this tick
    Memory earlier_;  ///< what each of those held before, by site
};

} // namespace minuend::evochora
