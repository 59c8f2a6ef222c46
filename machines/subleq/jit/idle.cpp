#include "machines/subleq/jit/idle.hpp"

#include <algorithm>
#include <unordered_map>

namespace minuend::subleq::jit {

namespace {

/// What memory held when a turn began.
class TurnStart {
public:
    TurnStart(const Spec& spec, const Span& ram)
        : ram_(ram), shape_(spec.shape),
          first_words_(ram.storage,
                       storage_of(ram.base + std::min<Address>(ram.size, register_words * spec.stride()))) {}

    /// Tells of a word of RAM that is about to change, or just has.
    void note(Address word, Word old) {
        if (storage_of(word) >= ram_.storage + first_words_.size()) {
            other_words_.try_emplace(word, old);
        }
    }

    bool is_back() const {
        return std::equal(first_words_.begin(), first_words_.end(), ram_.storage) &&
               std::all_of(other_words_.begin(), other_words_.end(), [&](const auto& word) {
                   return load_word(storage_of(word.first), shape_.word_bytes()) == word.second;
               });
    }

    /// A guest that writes this much is at work.
    bool is_hopeless() const { return other_words_.size() > 256; }

private:
    std::uint8_t* storage_of(Address word) const {
        return ram_.storage + ((word - ram_.base) >> shape_.address_shift) * shape_.word_bytes();
    }

    Span ram_;
    BusShape shape_;
    Bytes first_words_; ///< which nearly every instruction writes
    std::unordered_map<Address, Word> other_words_;
};

/// Stops the loop at the first branch if there is no turn yet, and else when the turn is over.
struct TurnWatcher {
    ColdWatcher cold;
    TurnStart* start;
    Address anchor;
    bool* is_over;

    bool may_store(const Subtraction& step, unsigned stride) const {
        if (start != nullptr) {
            start->note(step.target, step.old());
        }
        return cold.may_store(step, stride);
    }

    bool may_enter(Address /*from*/, Address to, unsigned /*stride*/) const {
        *is_over = start == nullptr || start->is_hopeless() || (to == anchor && start->is_back());
        return !*is_over;
    }
};

/// Whether an instruction did nothing but subtract one word of storage from a word of RAM.
bool is_plain(const SubleqMachine& machine, const PlainMemory& memory) {
    const Cpu::Instruction& done = machine.cpu().instruction();
    const Spec& spec = machine.spec();
    for (unsigned i = 0; i < spec.operand_count; ++i) {
        if (memory.span_at(done.pc + i * spec.stride()) == nullptr ||
            (spec.is_indirect(done.words[i]) && memory.span_at(spec.round(done.words[i])) == nullptr)) {
            return false;
        }
    }
    const Address source = done.addresses[spec.source];
    return done.form == Cpu::Instruction::Form::subtract && !done.interrupted &&
           memory.span_at(source) != nullptr && machine.bus().region_at(source)->device == nullptr &&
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

/// Runs until the watcher has seen enough. Returns false if it comes to anything that a turn cannot hold.
bool run_watched(const IdleSearch& search, TurnStart* start, std::optional<Stop>& stop) {
    SubleqMachine& machine = search.machine;
    bool is_over = false;
    const TurnWatcher watcher{search.watcher, start, machine.cpu().registers().pc, &is_over};
    const std::uint64_t end = machine.counters().instructions + search.longest_turn;
    while (!(stop = machine.due_stop(search.limits)) && !is_over && machine.counters().instructions < end) {
        const std::uint64_t budget = std::min(safe_budget(machine, search.memory, search.limits),
                                              end - machine.counters().instructions);
        if ((budget != 0 && run_classic(machine, search.memory, budget, watcher) == budget) || is_over) {
            continue;
        }
        if ((stop = machine.due_stop(search.limits)) || (stop = search.step()) ||
            !is_plain(machine, search.memory)) {
            return false;
        }
        const Cpu::Instruction& done = machine.cpu().instruction();
        if (start != nullptr) {
            start->note(done.addresses[machine.spec().target],
                        (done.result + done.source_value) & machine.spec().word_mask());
        }
        if (done.taken) {
            watcher.may_enter(done.pc, machine.cpu().registers().pc, 0);
        }
    }
    return is_over && !stop;
}

} // namespace

IdleResult skip_idle_loop(const IdleSearch& search) {
    SubleqMachine& machine = search.machine;
    IdleResult result;
    if (!run_watched(search, nullptr, result.stop)) {
        return result;
    }
    const Counters before = machine.counters();
    const std::uint64_t quiet_before = quiet_counts_of(machine.cpu());
    TurnStart start(machine.spec(), search.memory.ram);
    if (!run_watched(search, &start, result.stop) || start.is_hopeless()) {
        return result;
    }
    const Counters turn{machine.counters().instructions - before.instructions,
                        machine.counters().cycles - before.cycles};
    result.turn = turn.instructions;
    result.skipped = skip_turns(machine, search.limits, search.most_cycles, turn,
                                quiet_before - quiet_counts_of(machine.cpu()));
    return result;
}

} // namespace minuend::subleq::jit
