#include "machines/evochora/single_pass.hpp"

#include "machines/evochora/execution.hpp"

namespace minuend::evochora {

namespace {

/// The prefetch distance, in organisms.
constexpr std::ptrdiff_t look_ahead = 8;

void prefetch_beyond(const Organism* organism, const Cell* cells) {
    __builtin_prefetch(&organism[2 * look_ahead].energy);
    __builtin_prefetch(&organism[2 * look_ahead].stack);
    const Organism& soon = organism[look_ahead];
    __builtin_prefetch(cells + soon.ip);
    __builtin_prefetch(cells + soon.prefetch_hint);
    soon.registers.prefetch();
    soon.stack.prefetch();
}

} // namespace

SinglePassScheduler::SinglePassScheduler(const SharedState& shared, Board& board)
    : Scheduler(shared, board), saved_(shared.world.torus()),
      old_cells_(shared.world.torus().cells() * sizeof(Cell)) {}

template <unsigned Axes>
std::uint64_t SinglePassScheduler::run_pass() {
    const World& world = shared_.world;
    const TickContext context{
        shared_, shared_.rules, world, world.cells(), Axes == 0 ? world.torus().axes() : Axes, nullptr};
    const std::span<Organism> organisms = shared_.population.living();
    Organism* const end = organisms.data() + organisms.size();
    InstructionCells buffer;
    std::uint64_t executed = organisms.size();
    for (Organism* organism = organisms.data(); organism != end; ++organism) {
        if (end - organism > 2 * look_ahead) {
            prefetch_beyond(organism, context.cells);
        }
        const Op op = op_of(at_start_of_tick(context.cells, organism->ip));
        if (context.rules[op].claims && !wins_conflict(*organism, op)) {
            --executed;
        } else {
            Execution(context, buffer, *organism, op).run();
        }
    }
    return executed;
}

std::uint64_t SinglePassScheduler::take_turns() {
    saved_.clear();
    return shared_.world.torus().axes() == 2 ? run_pass<2>() : run_pass<0>();
}

bool SinglePassScheduler::wins_conflict(const Organism& organism, Op op) {
    const World& world = shared_.world;
    const Torus& torus = world.torus();
    // The conflict is decided on the operands as the tick found them, but the instruction uses the current
    // ones.
    InstructionCells original;
    InstructionCells current;
    bool has_changed = false;
    for (unsigned operand = 1; operand < shared_.rules[op].length; ++operand) {
        const CellIndex index = operand <= organism.steps_to_edge
                                    ? organism.ip + operand * static_cast<CellIndex>(organism.stride)
                                    : torus.moved(organism.ip, organism.dv, operand);
        original[operand] = at_start_of_tick(world.cells(), index);
        current[operand] = world.at(index);
        has_changed = has_changed || original[operand] != current[operand];
    }
    const std::optional<CellIndex> claim = target_of(torus, organism, op, original);
    if (claim && !claimed_.insert(*claim)) {
        return false;
    }
    const std::optional<CellIndex> target = has_changed ? target_of(torus, organism, op, current) : claim;
    if (target && saved_.insert(*target)) {
        old_cells()[*target] = world.at(*target);
    }
    return true;
}

} // namespace minuend::evochora
