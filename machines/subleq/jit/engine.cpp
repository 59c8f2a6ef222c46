#include "machines/subleq/jit/engine.hpp"

#include "machines/subleq/jit/tiering/watchers.hpp"

#include <fmt/core.h>

namespace minuend::subleq::jit {

namespace {

/// More would leave no room in the counter register for a useful budget.
constexpr unsigned max_wait_states = 63;
/// With fewer counts than this left, a disarmed timer is not allowed to cramp the budget.
constexpr std::uint64_t roomy_timer = 1 << 14;
constexpr std::uint64_t long_disarmed = 200'000'000;

} // namespace

std::optional<std::string> TranslatingEngine::objection(const SubleqMachine& machine) {
    const PlainMemory memory(machine);
    if (!machine.spec().is_classic()) {
        return "it translates only three absolute operands that do not wrap, with the branch last and "
               "fetched early";
    }
    if (machine.spec().shape.word_bits > 32) {
        return "it translates words of at most 32 bits";
    }
    if (memory.ram.size == 0) {
        return "the machine has no RAM";
    }
    if (std::any_of(memory.spans.begin(), memory.spans.end(),
                    [](const Span& span) { return span.clocks > 1 + max_wait_states; })) {
        return fmt::format("it counts at most {} wait states on memory", max_wait_states);
    }
    return std::nullopt;
}

TranslatingEngine::~TranslatingEngine() {
    if (options_.stats) {
        machine_.board().host->log(summarise(statistics_, machine_.counters().instructions));
    }
}

Stop TranslatingEngine::run(const Limits& limits) {
    if (!translator_) {
        translator_.emplace(machine_, *backend_, options_, statistics_);
        detour_until_ = last_armed_at_ = 0;
        // The clocks must not overflow their part of the counter register.
        slice_ = std::min(max_budget,
                          low_bits(count_shift) / (translator_->guest().memory.max_clocks - base_clocks));
        schedule_looks();
    }
    Cpu& cpu = machine_.cpu();
    for (;;) {
        std::optional<Stop> stop = machine_.due_stop(limits);
        if (stop) {
            return *stop;
        }
        if (!cpu.between_instructions()) {
            stop = step();
        } else if (machine_.counters().instructions >= next_sample_) {
            stop = sample(limits);
        } else if (machine_.counters().instructions >= next_idling_) {
            stop = try_idling(limits);
        } else {
            heed_timer();
            const std::uint8_t* code =
                translator_->arrive(cpu.registers().pc, machine_.counters().instructions == left_native_at_);
            if (code != nullptr && run_native(code, limits)) {
                continue;
            }
            if (!(stop = machine_.due_stop(limits))) {
                stop = interpret(limits);
            }
        }
        if (stop) {
            return *stop;
        }
    }
}

/// Counting positive results is slow, so it is done only for a guest that uses such a timer.
void TranslatingEngine::heed_timer() {
    const Timer* timer = machine_.cpu().timer();
    if (timer == nullptr || timer->counts_all()) {
        return;
    }
    const std::uint64_t now = machine_.counters().instructions;
    const bool counts = translator_->guest().counts_positives;
    if (timer->armed()) {
        last_armed_at_ = now;
    }
    if (counts ? now - last_armed_at_ > long_disarmed : timer->armed()) {
        translator_->set_counts_positives(!counts);
    }
}

bool TranslatingEngine::run_native(const std::uint8_t* code, const Limits& limits) {
    const Guest& guest = translator_->guest();
    Timer* timer = machine_.cpu().timer();
    const bool was_armed = timer != nullptr && timer->armed();
    const bool may_arm = was_armed || (timer != nullptr && timer->quiet_counts() >= roomy_timer &&
                                       (timer->counts_all() || guest.counts_positives));
    const std::uint64_t now = machine_.counters().instructions;
    const std::uint64_t allowed = std::min({slice_, std::max(next_look() - now, detour_instructions),
                                            budget_to_limits(machine_, guest.memory, limits),
                                            may_arm ? timer->quiet_counts() : unlimited});
    next_glance_ = next_glance_ > now ? next_glance_ : now + glance_gap_;
    const std::uint64_t budget =
        translator_->makes_drafts() ? std::min(allowed, next_glance_ - now) : allowed;

    Frame frame{.counter = budget << count_shift, .arming_barred = may_arm ? 0 : ~0U};
    translator_->cache()->run(frame, code);

    const std::uint64_t left = frame.counter >> count_shift;
    const std::uint64_t done = budget - left;
    Counters& counters = machine_.board().counters;
    counters.instructions += done;
    counters.cycles += done * base_clocks + (frame.counter & low_bits(count_shift));
    if (may_arm) {
        // Each armed stretch adds the timer's clock at its end, less that at its start.
        const std::uint64_t is_armed = timer->armed() ? 1 : 0;
        const auto counts = static_cast<std::uint32_t>(
            guest.counts_positives ? frame.positives * is_armed - frame.armings
                                   : (was_armed ? budget : 0) - left * is_armed + frame.armings);
        timer->skip(counts);
        last_armed_at_ = counts != 0 ? counters.instructions : last_armed_at_;
    }
    const Address pc = Address{frame.word} << guest.spec.shape.address_shift;
    machine_.cpu().go_to(pc);
    left_native_at_ = counters.instructions;
    translator_->earn(0, done);
    statistics_.native += done;
    ++statistics_.exits[static_cast<int>(frame.reason)];

    if (frame.reason == Frame::Reason::budget && budget < allowed) {
        glance(pc);
        return true;
    }
    if (frame.failed_draft != nullptr) {
        translator_->note_failure(frame.failed_draft);
    }
    // An interrupt can return to any instruction, and each such address is not worth a region.
    const bool untranslated = frame.reason == Frame::Reason::untranslated;
    const bool inside_region = !untranslated || translator_->is_covered(pc);
    detour_until_ = inside_region ? counters.instructions + detour_instructions : 0;
    return untranslated || (frame.reason == Frame::Reason::budget && done != 0);
}

std::optional<Stop> TranslatingEngine::interpret(const Limits& limits) {
    const PlainMemory& memory = translator_->guest().memory;
    const std::uint64_t now = machine_.counters().instructions;
    const bool on_detour = now < detour_until_;
    const std::uint64_t until = on_detour ? detour_until_ : std::max(next_look(), now + 1);
    const std::uint64_t budget = std::min(safe_budget(machine_, memory, limits), until - now);
    bool reached_entry = false;
    const std::uint64_t done =
        run_classic(machine_, memory, options_.eager ? std::min<std::uint64_t>(budget, 5) : budget,
                    ColdWatcher(*translator_, !on_detour, &reached_entry));
    translator_->earn(done, 0);
    return reached_entry || (done == budget && done != 0) ? std::nullopt : step();
}

std::optional<Stop> TranslatingEngine::step() {
    using Form = Cpu::Instruction::Form;
    if (const std::optional<Stop> stop = machine_.cpu().quick_step()) {
        return stop;
    }
    const Cpu::Instruction& done = machine_.cpu().instruction();
    const Guest& guest = translator_->guest();
    const unsigned position = guest.spec.target;
    const Address operand = done.pc + position * guest.spec.stride();
    const bool changes = done.form == Form::input || (done.form == Form::subtract && done.source_value != 0);
    const bool only_jumps = !changes && done.words[position] == done.words[guest.spec.source];
    if (changes || (done.form == Form::subtract && !only_jumps)) {
        const bool is_literal = !guest.spec.is_indirect(done.words[position]) && operand < guest.end &&
                                !guest.is_variable(operand);
        translator_->note_store(done.addresses[position], is_literal, changes);
    }
    return std::nullopt;
}

} // namespace minuend::subleq::jit
