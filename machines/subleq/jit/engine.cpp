#include "machines/subleq/jit/engine.hpp"

#include "machines/subleq/interp/idle.hpp"
#include "machines/subleq/jit/tiering/observers.hpp"

#include <fmt/core.h>

namespace minuend::subleq::jit {

namespace {

/// With more, the clocks would overflow their part of the counter within a short budget.
constexpr unsigned max_wait_states = 63;
/// Letting translated code arm the timer caps its budget at the timer's quiet counts. With fewer than this
/// left, arming is left to the CPU.
constexpr std::uint64_t min_counts_to_arm = 1 << 14;
/// Translations stop counting positive results when the timer has been disarmed for this many instructions.
constexpr std::uint64_t long_disarmed = 200'000'000;
/// Each change of the main RAM discards all translations.
constexpr unsigned max_main_ram_changes = 4;
constexpr Thresholds default_thresholds;

} // namespace

/// All that the engine has derived from the machine's state, and the steps of its loop.
class TranslatingEngine::Runtime {
public:
    Runtime(SubleqMachine& machine, Backend& backend, const Options& options, Statistics& statistics,
            Address main_ram)
        : machine_(machine), backend_(backend), statistics_(statistics),
          thresholds_(options.eager ? eager_thresholds : default_thresholds),
          info_(machine, options, backend.traits.max_ram_offset, main_ram) {}

    /// Polls, or runs translated code, or interprets, for a bounded number of instructions.
    std::optional<Stop> advance(const Limits& limits);
    /// Set if the guest's variables have turned out to be in another RAM than the main one.
    std::optional<Address> better_main_ram() const {
        return main_ram_ != info_.memory.ram.base ? std::optional(main_ram_) : std::nullopt;
    }
    Invalidator& invalidator() { return invalidator_; }

private:
    std::uint64_t now() const { return counters_.instructions; }
    std::uint64_t until_poll() const {
        const std::uint64_t next = std::min(policy_.next_profile(), idle_.next_check());
        return next - std::min(next, now());
    }
    std::optional<Stop> poll(const Limits& limits);
    void update_counts_positives();
    bool is_at_port() const;
    std::optional<Stop> step_at_port();
    bool run_translated(const std::uint8_t* code, const Limits& limits);
    std::optional<Stop> run_interpreted(const Limits& limits);

    SubleqMachine& machine_;
    const Counters& counters_ = machine_.counters();
    Backend& backend_;
    Statistics& statistics_;
    const Thresholds& thresholds_;
    TargetInfo info_;
    HotnessTable hotness_{info_.spec.shape.address_shift};
    CompileBudget budget_{thresholds_, backend_.traits.is_native};
    CacheManager cache_{info_, backend_, hotness_, statistics_};
    Compiler compiler_{info_, backend_, hotness_, cache_, budget_, statistics_};
    Invalidator invalidator_{info_, cache_, budget_, statistics_};
    TieringPolicy policy_{info_, thresholds_, hotness_, cache_, compiler_, budget_, statistics_};
    IdleSkipper idle_{machine_, info_.memory, info_.options.idle};
    const StoreObserver stores_{info_, invalidator_};
    /// The clocks of a whole budget must fit their part of the counter.
    const std::uint64_t max_run_ =
        std::min(max_budget, low_bits(budget_shift) / (info_.memory.max_clocks - base_clocks));
    std::uint64_t last_armed_at_ = 0;
    Address main_ram_ = info_.memory.ram.base;
};

// Flattened, because a guest that uses devices often spends its time here.
[[gnu::flatten]] std::optional<Stop> TranslatingEngine::Runtime::advance(const Limits& limits) {
    if (machine_.cpu().between_instructions()) {
        if (until_poll() == 0) {
            return poll(limits);
        }
        if (info_.options.ports && is_at_port()) {
            return step_at_port();
        }
        update_counts_positives();
        const std::uint8_t* code = policy_.arrive(machine_.cpu().registers().pc);
        if (code != nullptr && run_translated(code, limits)) {
            return std::nullopt;
        }
    }
    return run_interpreted(limits);
}

std::optional<Stop> TranslatingEngine::Runtime::poll(const Limits& limits) {
    if (now() >= policy_.next_profile()) {
        const ProfileObserver observer{stores_, &policy_.start_profile(machine_.cpu().registers().pc),
                                       &policy_};
        const std::optional<Stop> stop =
            interpret(machine_, info_.memory, limits, thresholds_.profile_length, observer);
        policy_.finish_profile();
        return stop ? stop
                    : sample_main_ram(machine_, info_.memory, limits, thresholds_.ram_sample_length, stores_,
                                      main_ram_);
    }
    const std::uint64_t interval = policy_.poll_interval();
    const std::uint64_t max_length = thresholds_.idle_length + interval / thresholds_.idle_length_divisor;
    const std::optional<Stop> stop = idle_.check(limits, max_length, interval, stores_, statistics_.skipped);
    policy_.start_recovery();
    return stop;
}

/// Counting positive results is slow, so translations do it only while the guest uses a timer that needs it.
void TranslatingEngine::Runtime::update_counts_positives() {
    const TimerState timer = timer_state(machine_);
    if (!timer.counts_positives) {
        return;
    }
    last_armed_at_ = timer.is_armed ? now() : last_armed_at_;
    if (info_.counts_positives ? now() - last_armed_at_ > long_disarmed : timer.is_armed) {
        cache_.flush();
        info_.counts_positives = !info_.counts_positives;
    }
}

/// Whether the next instruction names a word that is not memory, so that only the CPU can run it.
bool TranslatingEngine::Runtime::is_at_port() const {
    const Spec& spec = info_.spec;
    const Address pc = machine_.cpu().registers().pc;
    const Span* code = info_.memory.span_at(pc);
    if (code == nullptr || !code->holds(pc + spec.length() - 1)) {
        return false;
    }
    const unsigned bytes = spec.shape.word_bytes();
    const std::uint8_t* const words = code->storage + info_.index(pc - code->base) * bytes;
    const auto is_port = [&](Address operand) {
        return info_.is_aligned(operand) && info_.memory.span_at(operand) == nullptr;
    };
    if (is_port(load_word(words + spec.source * bytes, bytes))) {
        return true;
    }
    const Address target = load_word(words + spec.target * bytes, bytes);
    return is_port(target) && target != info_.output.port();
}

/// Saves counting the arrival, and starting an interpreter that would stop at once.
std::optional<Stop> TranslatingEngine::Runtime::step_at_port() {
    const std::optional<Stop> stop = step_cpu(machine_, stores_);
    policy_.note_interpreted(1);
    idle_.note_cpu_step();
    return stop;
}

/// Returns false if the interpreter must run the next instruction.
bool TranslatingEngine::Runtime::run_translated(const std::uint8_t* code, const Limits& limits) {
    const TimerState timer = timer_state(machine_);
    const bool may_arm = timer.is_armed || (timer.quiet_counts >= min_counts_to_arm &&
                                            timer.counts_positives == info_.counts_positives);
    const std::uint64_t allowed =
        std::min({allowance(machine_, limits, may_arm).budget(info_.memory.max_clocks), max_run_,
                  std::max(until_poll(), thresholds_.min_translated_run)});
    const std::uint64_t budget = std::min(allowed, policy_.until_pc_sample());

    JitState state{.counter = budget << budget_shift, .arming_forbidden = may_arm ? 0 : ~0U};
    cache_->run(state, code);

    const std::uint64_t left = state.counter >> budget_shift;
    const std::uint64_t done = budget - left;
    std::uint32_t timer_counts = 0;
    if (may_arm) {
        // The timer counts over each stretch for which it is armed; see JitState::armings.
        const std::uint64_t is_armed = timer_state(machine_).is_armed ? 1 : 0;
        const std::uint64_t clock = left + (info_.output.is_io_port() ? state.outputs : 0);
        timer_counts = static_cast<std::uint32_t>(
            info_.counts_positives ? state.positives * is_armed - state.armings
                                   : (timer.is_armed ? budget : 0) - clock * is_armed + state.armings);
    }
    const Address pc = Address{state.word} << info_.spec.shape.address_shift;
    retire(machine_, {done, done * base_clocks + (state.counter & low_bits(budget_shift))}, timer_counts, pc);
    if (state.outputs != 0) {
        info_.output.deliver(state.outputs);
        idle_.note_output();
    }
    last_armed_at_ = timer_counts != 0 ? now() : last_armed_at_;
    statistics_.native += done;
    ++statistics_.exits[static_cast<int>(state.exit_reason)];

    policy_.note_exit(state, pc, done);
    if (state.exit_reason == ExitReason::budget && budget < allowed) {
        policy_.sample_pc(pc);
    }
    return state.exit_reason == ExitReason::untranslated ||
           (state.exit_reason == ExitReason::budget && done != 0);
}

std::optional<Stop> TranslatingEngine::Runtime::run_interpreted(const Limits& limits) {
    const std::uint64_t start = now();
    const std::uint64_t recovery = policy_.recovery_left();
    const std::uint64_t length = recovery != 0 ? recovery : std::max<std::uint64_t>(until_poll(), 1);
    bool has_ended = false;
    HotnessObserver observer{stores_, hotness_.counters(), info_.end, 0, 0, &has_ended};
    if (recovery == 0) {
        observer.branch_weight = 1;
        observer.call_weight = policy_.call_weight();
    }
    const std::optional<Stop> stop =
        interpret(machine_, info_.memory, limits, std::min(length, thresholds_.max_interpreted), observer);
    policy_.note_interpreted(now() - start);
    idle_.note_cpu_step();
    return stop;
}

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

TranslatingEngine::TranslatingEngine(SubleqMachine& machine, std::unique_ptr<Backend> backend,
                                     const Options& options)
    : machine_(machine), backend_(std::move(backend)), options_(options) {}

TranslatingEngine::~TranslatingEngine() {
    if (options_.stats) {
        machine_.board().host->log(summarise(statistics_, machine_.counters().instructions));
    }
}

Stop TranslatingEngine::run(const Limits& limits, std::uint64_t pause_at) {
    const Limits with_pause{std::min(limits.instructions, pause_at), limits.cycles};
    for (;;) {
        if (!is_stale_ && main_ram_changes_ < max_main_ram_changes && runtime_->better_main_ram()) {
            main_ram_ = *runtime_->better_main_ram();
            ++main_ram_changes_;
            is_stale_ = true;
        }
        if (is_stale_) {
            runtime_.reset();
            runtime_ = std::make_unique<Runtime>(machine_, *backend_, options_, statistics_, main_ram_);
            is_stale_ = false;
        }
        std::optional<Stop> stop = machine_.due_stop(with_pause);
        if (stop || (stop = runtime_->advance(limits))) {
            return *stop;
        }
    }
}

void TranslatingEngine::forget_word(Address address) {
    if (!is_stale_) {
        runtime_->invalidator().note_external_write(address);
    }
}

} // namespace minuend::subleq::jit
