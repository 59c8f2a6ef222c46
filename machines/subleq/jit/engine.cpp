#include "machines/subleq/jit/engine.hpp"

#include "core/numbers.hpp"
#include "machines/subleq/jit/watchers.hpp"

#include <fmt/core.h>

namespace minuend::subleq::jit {

namespace {

/// More would leave no room in the counter register for a useful budget.
constexpr unsigned max_wait_states = 63;
/// With fewer counts than this left, a disarmed timer is not allowed to cramp the budget.
constexpr std::uint64_t roomy_timer = 1 << 14;
constexpr std::uint64_t long_disarmed = 200'000'000;
constexpr std::uint64_t detour_instructions = 2000;

constexpr std::uint64_t sample_instructions = 4000;
constexpr std::uint64_t sample_stride = 250;
constexpr std::uint64_t gap_after_idling = 1000;
constexpr std::uint64_t longest_rest_hertz = 100;
constexpr std::uint64_t shortest_rest_cycles = 100'000;
constexpr std::uint64_t shortest_sample_gap = 200'000;
constexpr std::uint64_t longest_sample_gap = 50'000'000;

ColdWatcher cold_watcher(const Translator& translator, std::uint8_t warming, bool* reached_entry) {
    const Guest& guest = translator.guest();
    return {guest.marks.data(), translator.heat().counts(), guest.spec.target, warming, reached_entry};
}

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
    if (!options_.stats) {
        return;
    }
    const Statistics& s = statistics_;
    machine_.board().host->log(fmt::format(
        "jit: {} of {} instructions translated, {} skipped as idle; exits: {} untranslated, {} budget, {} "
        "guard\n"
        "jit: {} regions from {} instructions; {} optimised ({} with selects, {} with tables), "
        "{} invalidated\n"
        "jit: {} caches, at most {} of code\n",
        with_commas(s.native), with_commas(machine_.counters().instructions), with_commas(s.skipped),
        s.exits[0], s.exits[1], s.exits[2], s.regions, s.decoded, s.optimised, s.selects, s.tables,
        s.invalidated, s.caches, format_bytes(s.peak_code_bytes)));
}

Stop TranslatingEngine::run(const Limits& limits) {
    if (!translator_) {
        translator_.emplace(machine_, *backend_, options_, statistics_);
        next_sample_ = started_at_ = machine_.counters().instructions;
        detour_until_ = last_armed_at_ = 0;
        idle_at_ = unlimited;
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
    const std::uint64_t slice = low_bits(count_shift) / (guest.memory.max_clocks - base_clocks);
    const std::uint64_t to_sample =
        std::max(next_sample_ - machine_.counters().instructions, detour_instructions);
    const std::uint64_t budget = std::min({slice, to_sample, budget_to_limits(machine_, guest.memory, limits),
                                           may_arm ? timer->quiet_counts() : unlimited});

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

    // An interrupt can return to any instruction, and each such address is not worth a region.
    const bool untranslated = frame.reason == Frame::Reason::untranslated;
    const bool inside_region = !untranslated || (pc < guest.end && (guest.marks_of(pc) & mark::relied) != 0);
    detour_until_ = inside_region ? counters.instructions + detour_instructions : 0;
    return untranslated || (frame.reason == Frame::Reason::budget && done != 0);
}

std::optional<Stop> TranslatingEngine::interpret(const Limits& limits) {
    const PlainMemory& memory = translator_->guest().memory;
    const std::uint64_t now = machine_.counters().instructions;
    const bool on_detour = now < detour_until_;
    const std::uint64_t until = on_detour ? detour_until_ : std::max(next_sample_, now + 1);
    const std::uint64_t budget = std::min(safe_budget(machine_, memory, limits), until - now);
    const std::uint8_t warming = on_detour ? 0 : 1;
    bool reached_entry = false;
    const std::uint64_t done =
        run_classic(machine_, memory, options_.eager ? std::min<std::uint64_t>(budget, 5) : budget,
                    cold_watcher(*translator_, warming, &reached_entry));
    translator_->earn(done, 0);
    return reached_entry || (done == budget && done != 0) ? std::nullopt : step();
}

std::optional<Stop> TranslatingEngine::sample(const Limits& limits) {
    const PlainMemory& memory = translator_->guest().memory;
    const Counters& counters = machine_.counters();
    const std::uint64_t until = counters.instructions + (options_.eager ? 30 : sample_instructions);
    SampleWatcher::Whereabouts whereabouts{machine_.cpu().registers().pc};
    LoopSniffer sniffer;
    const SampleWatcher watcher(cold_watcher(*translator_, 0, nullptr), *translator_, whereabouts, sniffer);
    translator_->profile().start_sample();
    std::optional<Stop> stop;
    const auto seems_idle = [&] { return options_.idle && sniffer.suspects(); };
    while (counters.instructions < until && !seems_idle() && !(stop = machine_.due_stop(limits))) {
        const std::uint64_t budget =
            std::min({safe_budget(machine_, memory, limits), until - counters.instructions, sample_stride});
        if ((budget == 0 || run_classic(machine_, memory, budget, watcher) < budget) && (stop = step())) {
            break;
        }
    }
    whereabouts.report_to(*translator_);
    translator_->review();
    if (!stop && seems_idle()) {
        stop = idle(limits);
    }

    const std::uint64_t now = counters.instructions;
    const std::uint64_t gap =
        std::clamp((now - started_at_) / 4, options_.eager ? 100 : shortest_sample_gap, longest_sample_gap);
    next_sample_ = now + (idle_at_ <= now ? std::min(gap, (now - idle_at_) * 3 + gap_after_idling) : gap);
    detour_until_ = now + (options_.eager ? 0 : detour_instructions);
    return stop;
}

std::optional<Stop> TranslatingEngine::idle(const Limits& limits) {
    const std::uint64_t rate = machine_.description().clock_rate;
    const IdleResult result =
        skip_idle_loop(machine_, translator_->guest().memory, limits,
                       std::max(rate / longest_rest_hertz, shortest_rest_cycles), [&] { return step(); });
    statistics_.skipped += result.skipped.instructions;
    if (result.skipped.instructions < gap_after_idling) {
        return result.stop;
    }
    idle_at_ = machine_.counters().instructions;
    const auto duration = virtual_time(result.skipped.cycles, rate) - virtual_time(0, rate);
    return machine_.board().host->rest(duration) ? std::optional(Stop::resting) : std::nullopt;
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
