#include "machines/subleq/interp/idle.hpp"

namespace minuend::subleq {

namespace {

constexpr Address copied_words = 128;
/// A guest that writes more words than this is taken to be busy.
constexpr std::size_t max_other_words = 256;
/// A skip of fewer instructions does not count as idling. It is also the least interval between checks.
constexpr std::uint64_t min_idle_instructions = 1000;
/// One skip covers at most a hundredth of a second of guest time, but may always cover this many cycles.
constexpr std::uint64_t skips_per_second = 100;
constexpr std::uint64_t min_skip_cycles = 100'000;

} // namespace

void IdleDetector::start_iteration() {
    const Span& ram = memory_.ram;
    const std::uint8_t* first = ram.storage;
    state_ = State::searching;
    start_pc_ = machine_.cpu().registers().pc;
    low_words_.assign(first,
                      storage_of(ram.base + std::min(ram.size, copied_words * machine_.spec().stride())));
    other_words_.clear();
}

bool IdleDetector::is_memory_unchanged() const {
    return std::equal(low_words_.begin(), low_words_.end(), memory_.ram.storage) &&
           std::all_of(other_words_.begin(), other_words_.end(),
                       [&](const auto& word) { return machine_.bus().peek(word.first) == word.second; });
}

void IdleDetector::note_branch(Address to) {
    if (start_pc_ && other_words_.size() > max_other_words) {
        state_ = State::failed;
    } else if (!start_pc_ || (to == start_pc_ && is_memory_unchanged())) {
        state_ = State::found;
    }
}

/// Whether an instruction did nothing but subtract a word of storage from a word of RAM.
bool IdleDetector::uses_only_memory(const Cpu::Instruction& done) const {
    const Spec& spec = machine_.spec();
    for (unsigned i = 0; i < spec.operand_count; ++i) {
        if (memory_.span_at(done.pc + i * spec.stride()) == nullptr ||
            (spec.is_indirect(done.words[i]) && memory_.span_at(spec.round(done.words[i])) == nullptr)) {
            return false;
        }
    }
    const Address source = done.addresses[spec.source];
    return done.form == Cpu::Instruction::Form::subtract && !done.interrupted &&
           memory_.span_at(source) != nullptr && machine_.bus().region_at(source)->device == nullptr &&
           memory_.ram.holds(done.addresses[spec.target]);
}

void IdleDetector::note_cpu_step(const Cpu::Instruction& done) {
    if (!uses_only_memory(done)) {
        state_ = State::failed;
        return;
    }
    const Spec& spec = machine_.spec();
    note_store(done.addresses[spec.target], (done.result + done.source_value) & spec.word_mask());
    if (done.taken) {
        note_branch(machine_.cpu().registers().pc);
    }
}

std::optional<Stop> IdleSkipper::skip(const Limits& limits, const Counters& start, std::uint64_t timer_counts,
                                      std::uint64_t& skipped) {
    const Counters& now = machine_.counters();
    const Counters iteration{now.instructions - start.instructions, now.cycles - start.cycles};
    const std::uint64_t rate = machine_.description().clock_rate;
    const Allowance allowed = allowance(machine_, limits, timer_counts != 0);
    const std::uint64_t cycles = std::min(
        {allowed.cycles, allowed.cycles_before_event, std::max(rate / skips_per_second, min_skip_cycles)});
    const std::uint64_t count =
        std::min({allowed.instructions / iteration.instructions, cycles / iteration.cycles,
                  timer_counts == 0 ? unlimited : allowed.timer_counts / timer_counts});
    const Counters all{count * iteration.instructions, count * iteration.cycles};
    retire(machine_, all, count * timer_counts, machine_.cpu().registers().pc);
    skipped += all.instructions;
    if (all.instructions < min_idle_instructions) {
        return std::nullopt;
    }
    last_idle_at_ = now.instructions;
    last_length_ = iteration.instructions;
    const auto duration = virtual_time(all.cycles, rate) - virtual_time(0, rate);
    return machine_.board().host->rest(duration) ? std::optional(Stop::resting) : std::nullopt;
}

/// A guest usually returns to its idle loop after an interrupt, so checks are frequent after a skip, and then
/// back off.
void IdleSkipper::schedule(std::uint64_t interval) {
    const std::uint64_t now = machine_.counters().instructions;
    next_check_ =
        now +
        (last_idle_at_ ? std::min(interval, (now - *last_idle_at_) * 2 + min_idle_instructions) : interval);
}

} // namespace minuend::subleq
