#pragma once

#include "machines/evochora/scheduler.hpp"

namespace minuend::evochora {

/// The `interp` engine. It accesses cells directly, and visits each organism once in a tick, which matters
/// when the population outgrows the host's caches. The lower id wins a conflict, so an organism's conflict
/// can be resolved just before its turn, from the cells as they were when the tick began.
class SinglePassScheduler : public Scheduler {
public:
    SinglePassScheduler(const SharedState& shared, Board& board);

private:
    std::uint64_t take_turns() override;
    /// A constant number of axes lets the loops over them unroll. 0 stands for any number.
    template <unsigned Axes>
    [[gnu::flatten]] std::uint64_t run_pass();
    [[gnu::noinline]] bool wins_conflict(const Organism& organism, Op op);

    Cell* old_cells() const { return reinterpret_cast<Cell*>(old_cells_.data()); }
    Cell at_start_of_tick(const Cell* cells, CellIndex index) const {
        return saved_.contains(index) ? old_cells()[index] : cells[index];
    }

    CellSet saved_;    ///< the cells that may have changed in this tick
    Memory old_cells_; ///< their contents at the start of the tick, by cell index
};

} // namespace minuend::evochora
