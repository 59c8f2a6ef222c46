#include "machines/evochora/sweep.hpp"

#include "machines/evochora/execution.hpp"

namespace minuend::evochora {

namespace {

/// How many organisms ahead memory is asked for.
constexpr std::ptrdiff_t look_ahead = 8;

void prefetch_beyond(const Organism* organism, const Cell* cells) {
    __builtin_prefetch(&organism[2 * look_ahead].energy);
    __builtin_prefetch(&organism[2 * look_ahead].stack);
    const Organism& soon = organism[look_ahead];
    __builtin_prefetch(cells + soon.ip);
    __builtin_prefetch(cells + soon.last_read);
    soon.registers.prefetch();
    soon.stack.prefetch();
}

} // namespace

SweepScheduler::SweepScheduler(const Habitat& habitat, Counters& counters)
    : Scheduler(habitat, counters), claimed_(habitat.world.torus()), touched_(habitat.world.torus()),
      earlier_(habitat.world.torus().cells() * sizeof(Cell)) {}

template <unsigned Axes>
std::uint64_t SweepScheduler::sweep() {
    const World& world = habitat_.world;
    const Surroundings around{
        habitat_,     habitat_.rules, world, world.cells(), Axes == 0 ? world.torus().axes() : Axes,
        Fetch::direct};
    const std::span<Organism> organisms = habitat_.population.living();
    Organism* const end = organisms.data() + organisms.size();
    Cursor::Buffer buffer;
    std::uint64_t executed = organisms.size();
    for (Organism* organism = organisms.data(); organism != end; ++organism) {
        if (end - organism > 2 * look_ahead) {
            prefetch_beyond(organism, around.cells);
        }
        const Op op = op_of(at_start_of_tick(around.cells, organism->ip));
        if (around.rules[op].claims && !wins_claim(*organism, op)) {
            --executed;
        } else {
            Execution(around, buffer, *organism, op).run();
        }
    }
    return executed;
}

std::uint64_t SweepScheduler::take_turns() {
    claimed_.clear();
    touched_.clear();
    return habitat_.world.torus().axes() == 2 ? sweep<2>() : sweep<0>();
}

bool SweepScheduler::wins_claim(const Organism& organism, Op op) {
    const World& world = habitat_.world;
    Cursor::Buffer planned;
    bool has_changed = false;
    for (unsigned index = 1; index < habitat_.rules[op].length; ++index) {
        const Site site = instruction_site(world.torus(), organism, index);
        planned[index] = at_start_of_tick(world.cells(), site);
        has_changed = has_changed || planned[index] != world.at(site);
    }
    const std::optional<Site> claim = aim_of(world.torus(), organism, op, planned);
    if (claim && !claimed_.insert(*claim)) {
        return false;
    }
    const std::optional<Site> aim = has_changed ? aim_of(world, organism, op) : claim;
    if (aim && touched_.insert(*aim)) {
        earlier_cells()[*aim] = world.at(*aim);
    }
    return true;
}

} // namespace minuend::evochora
