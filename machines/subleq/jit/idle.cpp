#include "machines/subleq/jit/idle.hpp"

#include <algorithm>
#include <unordered_map>

namespace minuend::subleq::jit {

namespace {

constexpr unsigned max_turn_instructions = 4000;

/// Whether an instruction did nothing but subtract one word of storage from a word of RAM.
bool is_plain(const Cpu::Instruction& done, const Spec& spec, const PlainMemory& memory) {
    for (unsigned i = 0; i < spec.operand_count; ++i) {
        if (memory.span_at(done.pc + i * spec.stride()) == nullptr ||
            (spec.is_indirect(done.words[i]) && memory.span_at(spec.round(done.words[i])) == nullptr)) {
            return false;
        }
    }
    const Address source = done.addresses[spec.source];
    return done.form == Cpu::Instruction::Form::subtract && !done.interrupted &&
           memory.span_at(source) != nullptr && !memory.snooped.holds(source) &&
           memory.ram.holds(done.addresses[spec.target]);
}

std::uint64_t quiet_counts_of(const Cpu& cpu) {
    return cpu.timer() != nullptr ? cpu.timer()->quiet_counts() : 0;
}

Counters skip_turns(SubleqMachine& machine, const Limits& limits, std::uint64_t max_cycles,
                    const Counters& turn, std::uint64_t timer_counts) {
    Counters& counters = machine.board().counters;
    const std::uint64_t turns =
        std::min({(limits.instructions - counters.instructions) / turn.instructions,
                  std::min(limits.cycles - counters.cycles, max_cycles) / turn.cycles,
                  timer_counts == 0 ? unlimited : quiet_counts_of(machine.cpu()) / timer_counts});
    counters.instructions += turns * turn.instructions;
    counters.cycles += turns * turn.cycles;
    if (timer_counts != 0) {
        machine.cpu().timer()->skip(turns * timer_counts);
    }
    return {turns * turn.instructions, turns * turn.cycles};
}

} // namespace

IdleResult skip_idle_loop(SubleqMachine& machine, const PlainMemory& memory, const Limits& limits,
                          std::uint64_t max_cycles, const std::function<std::optional<Stop>()>& step) {
    const Spec& spec = machine.spec();
    const Cpu& cpu = machine.cpu();
    const Address start = cpu.registers().pc;
    const Counters before = machine.counters();
    const std::uint64_t quiet_before = quiet_counts_of(cpu);
    std::unordered_map<Address, Word> changes; // of the words that are not as they were
    for (unsigned n = 0; n < max_turn_instructions; ++n) {
        std::optional<Stop> stop = machine.due_stop(limits);
        if (stop || (stop = step()) || (stop = machine.due_stop(limits))) {
            return {stop};
        }
        const Cpu::Instruction& done = cpu.instruction();
        if (!is_plain(done, spec, memory)) {
            break;
        }
        const Address target = done.addresses[spec.target];
        if (((changes[target] -= done.source_value) & spec.word_mask()) == 0) {
            changes.erase(target);
        }
        if (cpu.registers().pc == start && changes.empty()) {
            const Counters turn{machine.counters().instructions - before.instructions,
                                machine.counters().cycles - before.cycles};
            return {std::nullopt,
                    skip_turns(machine, limits, max_cycles, turn, quiet_before - quiet_counts_of(cpu))};
        }
    }
    return {};
}

} // namespace minuend::subleq::jit
