#include "machines/soup/interleave.hpp"

namespace minuend::soup {
namespace {

template <Dialect dialect>
std::size_t step_each(std::uint8_t* bytes, TapePc* tape_pcs, std::size_t count) {
    std::size_t running = 0;
    for (std::size_t i = 0; i < count; ++i) {
        const unsigned pc = pc_of(tape_pcs[i]);
        const TapePc start = tape_pcs[i] - pc;
        std::uint8_t* tape = bytes + start;
        const Operands operands = decode(dialect, tape, pc);
        const std::uint8_t difference = tape[operands.minuend] - tape[operands.subtrahend];
        tape[operands.result] = difference;
        // A mask, because compilers turn `?:` into a branch that is mispredicted half the time.
        const unsigned fall_through = pc + width_of(dialect);
        const unsigned branch_offset =
            branch_target(dialect, pc, tape[branch_cell(dialect, tape, pc)]) - fall_through;
        const unsigned next =
            fall_through + (branch_offset & -static_cast<unsigned>(takes_branch(difference)));
        tape_pcs[running] = start + next;
        running += is_running(dialect, next) ? 1 : 0;
    }
    return running;
}

template <Dialect dialect>
std::size_t run_rounds(Tape* tapes, TapePc* tape_pcs, std::size_t count, unsigned rounds) {
    for (unsigned round = 0; round < rounds && count != 0; ++round) {
        count = step_each<dialect>(reinterpret_cast<std::uint8_t*>(tapes), tape_pcs, count);
    }
    return count;
}

} // namespace

std::size_t interleave(Dialect dialect, Tape* tapes, TapePc* tape_pcs, std::size_t count, unsigned rounds) {
    constexpr std::array specialised{run_rounds<Dialect::pointer_branch>, run_rounds<Dialect::direct_branch>,
                                     run_rounds<Dialect::relative>};
    return specialised[static_cast<std::size_t>(dialect)](tapes, tape_pcs, count, rounds);
}

} // namespace minuend::soup
