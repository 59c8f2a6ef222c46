#include "machines/subleq/interp/general_loop.hpp"

#include "machines/subleq/interp/budget.hpp"

namespace minuend::subleq {

namespace {

template <typename GuestWord, bool AnySpan>
[[gnu::flatten]] std::uint64_t general_loop(SubleqMachine& machine, const PlainMemory& memory,
                                            std::uint64_t budget) {
    const GeneralStepper<GuestWord, AnySpan> stepper(machine, memory);
    const Address boundary = machine.cpu().loop_boundary();
    Address pc = machine.cpu().registers().pc;
    Counters done;
    std::uint64_t positives = 0;
    for (; done.instructions < budget && pc < boundary; ++done.instructions) {
        const auto result = stepper.step(pc, NoObserver{});
        if (result.clocks == 0) {
            break;
        }
        pc = result.next_pc;
        done.cycles += result.clocks;
        positives += result.is_positive ? 1 : 0;
    }
    const TimerState timer = timer_state(machine);
    retire(machine, done, !timer.is_armed ? 0 : timer.counts_positives ? positives : done.instructions, pc);
    return done.instructions;
}

template <typename GuestWord>
std::uint64_t choose_general_loop(SubleqMachine& machine, const PlainMemory& memory, std::uint64_t budget) {
    const Spec& spec = machine.spec();
    const bool is_simple = memory.spans.size() == 1 && memory.ram.size != 0 && memory.snooped.empty() &&
                           !spec.indirect && !spec.count_accesses;
    return (is_simple ? general_loop<GuestWord, false> : general_loop<GuestWord, true>)(machine, memory,
                                                                                        budget);
}

} // namespace

std::uint64_t run_general(SubleqMachine& machine, const PlainMemory& memory, std::uint64_t budget) {
    switch (machine.spec().shape.word_bits) {
    case 8: return choose_general_loop<std::uint8_t>(machine, memory, budget);
    case 16: return choose_general_loop<std::uint16_t>(machine, memory, budget);
    case 32: return choose_general_loop<std::uint32_t>(machine, memory, budget);
    default: return choose_general_loop<std::uint64_t>(machine, memory, budget);
    }
}

} // namespace minuend::subleq
