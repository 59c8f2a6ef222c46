#pragma once

#include "machines/evochora/cell_set.hpp"
#include "machines/evochora/fetcher.hpp"

namespace minuend::evochora {

/// The base of both engines. It runs whole ticks.
class Scheduler : public Engine {
public:
    Scheduler(const SharedState& shared, Board& board)
        : shared_(shared), claimed_(shared.world.torus()), counters_(board.counters) {}
    Stop run(const Limits& limits) override;

protected:
    /// Gives each living organism its turn. Returns how many executed an instruction.
    virtual std::uint64_t take_turns() = 0;

    SharedState shared_;
    CellSet claimed_; ///< the targets that an organism has won in this tick

private:
    Counters& counters_;
};

/// What one organism did in a tick.
struct Turn {
    const Organism& organism; ///< after the turn
    CellIndex ip = 0;         ///< before it
    InstructionCells cells;
    bool waits = false; ///< it lost a conflict, and executed nothing
    Failure failure = Failure::none;
    std::span<const Transfer> transfers;
};

/// The `cycle` engine, which defines a tick: every organism fetches its opcode, conflicts are resolved,
/// and the winners execute in order of id. Organisms read and write cells through the bus.
class PhasedScheduler : public Scheduler {
public:
    using Observer = std::function<void(const Turn&)>;

    PhasedScheduler(const SharedState& shared, Board& board);
    /// `observer` is called after every turn from now on.
    void observe(Observer observer) { observer_ = std::move(observer); }

private:
    std::uint64_t take_turns() override;
    bool loses_conflict(const Organism& organism, Op op);
    void take_turn(Organism& organism, const Transfer& opcode_fetch, bool waits);

    WorldBus bus_;
    Observer observer_;
    std::vector<Transfer> opcode_fetches_; ///< one for each living organism
    std::vector<bool> waits_;              ///< likewise
};

} // namespace minuend::evochora
