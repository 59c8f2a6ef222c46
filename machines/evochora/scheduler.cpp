#include "machines/evochora/scheduler.hpp"

#include "machines/evochora/execution.hpp"

namespace minuend::evochora {

Stop Scheduler::run(const Limits& limits) {
    while (!shared_.population.living().empty()) {
        if (limits.reached_by(counters_)) {
            return Stop::limit;
        }
        claimed_.clear();
        counters_.instructions += take_turns();
        shared_.population.end_tick();
        shared_.world.sources().add_energy(shared_.world, ++counters_.cycles);
    }
    return Stop::halted;
}

PhasedScheduler::PhasedScheduler(const SharedState& shared, Board& board)
    : Scheduler(shared, board), bus_(board.bus, shared.world) {
    shared_.bus = &bus_;
}

std::uint64_t PhasedScheduler::take_turns() {
    const std::span<Organism> organisms = shared_.population.living();
    bus_.log().clear();
    waits_.clear();
    for (const Organism& organism : organisms) {
        waits_.push_back(loses_conflict(organism, op_of(bus_.read(organism.ip, TransferKind::fetch))));
    }
    opcode_fetches_.swap(bus_.log());
    for (std::size_t index = 0; index < organisms.size(); ++index) {
        take_turn(organisms[index], opcode_fetches_[index], waits_[index]);
    }
    return static_cast<std::uint64_t>(std::count(waits_.begin(), waits_.end(), false));
}

/// Arbitration is not an access by the organism, so it reads the operands without transfers.
bool PhasedScheduler::loses_conflict(const Organism& organism, Op op) {
    if (!shared_.rules[op].claims) {
        return false;
    }
    InstructionCells cells;
    gather_operands(shared_.world, nullptr, organism.ip, organism.dv, shared_.rules[op].length, cells);
    const std::optional<CellIndex> target = target_of(shared_.world.torus(), organism, op, cells);
    return target && !claimed_.insert(*target);
}

void PhasedScheduler::take_turn(Organism& organism, const Transfer& opcode_fetch, bool waits) {
    const World& world = shared_.world;
    const std::uint64_t failures = organism.failures;
    Turn turn{organism, organism.ip, {Cell::from_word(opcode_fetch.data)}, waits};
    const Op op = op_of(turn.cells[0]);
    bus_.log().assign(1, opcode_fetch);
    if (!waits) {
        organism.steps_to_edge = 0; // The other engine may have set it.
        const TickContext context{shared_, shared_.rules, world, world.cells(), world.torus().axes(), &bus_};
        Execution(context, turn.cells, organism, op).run();
    } else if (observer_) {
        gather_operands(world, nullptr, organism.ip, organism.dv, shared_.rules[op].length, turn.cells);
    }
    if (observer_) {
        turn.failure = organism.failures == failures ? Failure::none : organism.last_failure;
        turn.transfers = bus_.log();
        observer_(turn);
    }
}

} // namespace minuend::evochora
