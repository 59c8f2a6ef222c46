#include "machines/soup/interleave.hpp"

namespace minuend::soup {
namespace {

template <Dialect dialect>
std::size_t step_each(std::uint8_t* bytes, Cursor* cursors, std::size_t count) {
    std::size_t running = 0;
    for (std::size_t i = 0; i < count; ++i) {
        const unsigned pc = pc_of(cursors[i]);
        const Cursor start = cursors[i] - pc;
        std::uint8_t* tape = bytes + start;
        const Cells cells = decode(dialect, tape, pc);
        const std::uint8_t difference = tape[cells.minuend] - tape[cells.subtrahend];
        tape[cells.result] = difference;
        // Compilers turn a plain choice into a branch, which would be mispredicted half the time.
        const unsigned onward = pc + width_of(dialect);
        const unsigned detour = branch_target(dialect, pc, tape[branch_cell(dialect, tape, pc)]) - onward;
        const unsigned next = onward + (detour & -static_cast<unsigned>(takes_branch(difference)));
        cursors[running] = start + next;
        running += is_running(dialect, next) ? 1 : 0;
    }
    return running;
}

} // namespace

std::size_t interleave(Dialect dialect, Tape* tapes, Cursor* cursors, std::size_t count, unsigned rounds) {
    return specialise(dialect, [=](auto constant) {
        std::size_t running = count;
        for (unsigned round = 0; round < rounds && running != 0; ++round) {
            running = step_each<constant()>(reinterpret_cast<std::uint8_t*>(tapes), cursors, running);
        }
        return running;
    });
}

} // namespace minuend::soup
