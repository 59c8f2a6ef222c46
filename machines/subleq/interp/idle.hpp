#pragma once

#include "machines/subleq/interp/clock_poll.hpp"
#include "machines/subleq/interp/counting_loop.hpp"
#include "machines/subleq/interp/driver.hpp"

#include <unordered_map>
#include <utility>

namespace minuend::subleq {

/// Watches the guest for one iteration of an idle loop: a stretch from one branch target back to the same
/// one, which uses no device and leaves every word as it was. All later iterations must then be identical.
class IdleDetector {
public:
    IdleDetector(const SubleqMachine& machine, const PlainMemory& memory)
        : machine_(machine), memory_(memory), vector_(timer_state(machine).vector) {}

    /// Takes the present state as the start of the iteration. Until then, any branch counts as found.
    void start_iteration();
    /// Makes it look for nothing but an arrival at `pc`.
    void seek(Address pc) { sought_pc_ = pc; }
    bool has_found() const { return state_ == State::found; }
    bool is_done() const { return state_ != State::searching; }
    /// The address after the first instruction that enabled interrupts, if any did.
    std::optional<Address> after_enabling() const { return after_enabling_; }

    /// Returns false if the instruction must not run.
    bool note_subtraction(const Subtraction& step) {
        if (step.pc == sought_pc_) {
            state_ = State::found;
            return false;
        }
        if (step.target == vector_ || (start_pc_ && !low_span_.holds(step.target))) {
            note_store(step.pc, step.target, step.old(), step.changes());
        }
        return true;
    }
    void note_branch(Address to);
    void note_cpu_step(const Cpu::Instruction& done);

private:
    enum class State : std::uint8_t { searching, found, failed };

    void note_store(Address pc, Address word, Word old_value, bool changes);
    bool is_memory_unchanged() const;
    bool uses_only_memory(const Cpu::Instruction& done) const;

    const SubleqMachine& machine_;
    const PlainMemory& memory_;
    const Address vector_;
    State state_ = State::searching;
    std::optional<Address> start_pc_;
    std::optional<Address> sought_pc_;
    std::optional<Address> after_enabling_;
    Span low_span_;   ///< the first words of RAM, which nearly every instruction writes
    Bytes low_words_; ///< a copy of those
    std::unordered_map<Address, Word> other_words_; ///< the first value of each other word that was written
};

/// Reports to an IdleDetector, and passes stores on to the engine's own observer.
template <typename Inner>
struct IdleObserver {
    Inner inner;
    IdleDetector* detector;

    bool before_store(const Subtraction& step, unsigned stride) const {
        return detector->note_subtraction(step) && inner.before_store(step, stride);
    }
    bool after_branch(Address /*from*/, Address to, unsigned /*stride*/) const {
        detector->note_branch(to);
        return !is_done();
    }
    void after_cpu_step(const Cpu::Instruction& done) const {
        inner.after_cpu_step(done);
        detector->note_cpu_step(done);
    }
    bool is_done() const { return detector->is_done(); }
};

/// Lets the host sleep while the guest waits. There are three kinds of wait:
///
/// - a loop that changes nothing, which the IdleDetector finds;
/// - a CountingLoop;
/// - a loop that polls the clock; see measure_clock_poll().
///
/// The iterations of the first two are counted up to the next interrupt or limit without being run. None of
/// the three changes a result.
class IdleSkipper {
public:
    IdleSkipper(SubleqMachine& machine, const PlainMemory& memory, bool is_enabled)
        : machine_(machine), memory_(memory), clock_(is_enabled ? find_clock(machine) : std::nullopt),
          next_check_(is_enabled ? 0 : unlimited) {}

    /// The instruction count at which check() is due.
    std::uint64_t next_check() const { return is_clock_check_due_ ? 0 : next_check_; }

    /// Call it whenever the interpreter has run. The CPU's last instruction may bring the next check forward.
    void note_cpu_step() {
        const Cpu::Instruction& done = machine_.cpu().instruction();
        if (done.interrupted) {
            note_interrupt(done.pc);
        } else if (clock_ && done.form != Cpu::Instruction::Form::subtract) {
            note_io(done);
        } else if (done.addresses[machine_.spec().source] == clock_) {
            note_clock_reading(done);
        }
    }

    /// Call it when the guest has printed without the CPU.
    void note_output() { series_length_ = 0; }

    /// Looks for a loop of up to `max_length` instructions, and adds the instructions that it skips to
    /// `skipped`. The next check is due after `interval` instructions, or sooner if the guest idled lately.
    template <typename Inner>
    std::optional<Stop> check(const Limits& limits, std::uint64_t max_length, std::uint64_t interval,
                              const Inner& inner, std::uint64_t& skipped) {
        if (std::exchange(is_clock_check_due_, false)) {
            return check_clock_poll();
        }
        Search search;
        if (counting_loop_) {
            search = run_to(counting_loop_->head(), limits, counting_loop_distance(), inner,
                            [&] { return counting_loop_->matches_memory(); });
        }
        if (search.has_found) {
            search.stop = skip_counting_loop(limits, skipped);
        } else if (!search.stop) {
            search.stop = look_for_loop(limits, std::max(max_length, 2 * last_length_), inner, skipped);
        }
        schedule(interval);
        return search.stop;
    }

private:
    using Duration = std::chrono::nanoseconds;

    struct Search {
        std::optional<Stop> stop;
        bool has_found = false;
    };

    /// How much longer the host may sleep before an event that is counted in guest instructions or cycles.
    class SleepBudget {
    public:
        /// `due` identifies the event. The budget is renewed when it changes.
        Duration& before(std::uint64_t due);

    private:
        std::uint64_t due_ = 0;
        Duration left_{};
    };

    /// Interprets about `distance` instructions, or until the PC is `pc` and `is_wanted` holds.
    template <typename Inner, typename Condition>
    Search run_to(Address pc, const Limits& limits, std::uint64_t distance, const Inner& inner,
                  const Condition& is_wanted) {
        const std::uint64_t end = now() + distance;
        for (;;) {
            std::optional<Stop> stop = machine_.due_stop(limits);
            const bool is_there = machine_.cpu().registers().pc == pc;
            if (stop || now() >= end || (is_there && is_wanted())) {
                return {stop, !stop && now() < end};
            }
            IdleDetector detector(machine_, memory_);
            detector.seek(pc);
            stop = is_there ? step_cpu(machine_, inner)
                            : interpret(machine_, memory_, limits, end - now(),
                                        IdleObserver<Inner>{inner, &detector});
            if (stop) {
                return {stop};
            }
        }
    }

    template <typename Inner>
    std::optional<Stop> look_for_loop(const Limits& limits, std::uint64_t max_length, const Inner& inner,
                                      std::uint64_t& skipped) {
        IdleDetector detector(machine_, memory_);
        const IdleObserver<Inner> observer{inner, &detector};
        std::optional<Stop> stop = interpret(machine_, memory_, limits, max_length, observer);
        if (stop || !detector.has_found()) {
            return stop;
        }
        const Counters start = machine_.counters();
        const Scheduler& scheduler = machine_.board().scheduler;
        const std::uint64_t counted = scheduler.count();
        const std::uint64_t events_run = scheduler.events_run();
        detector.start_iteration();
        stop = interpret(machine_, memory_, limits, max_length, observer);
        if (stop || scheduler.events_run() != events_run || machine_.due_stop(limits)) {
            return stop;
        }
        const std::optional<Address> head = detector.after_enabling();
        if (detector.has_found()) {
            return skip_unchanging_loop(limits, start, scheduler.count() - counted, head.has_value(),
                                        skipped);
        }
        if (!head || detector.is_done() || !may_analyse(4 * max_length)) {
            return std::nullopt;
        }
        const Search search = run_to(*head, limits, 4 * max_length, inner, [] { return true; });
        return analyse(search.has_found, 4 * max_length) ? skip_counting_loop(limits, skipped) : search.stop;
    }

    std::uint64_t now() const { return machine_.counters().instructions; }
    /// The count at which the timer's next event is due.
    std::uint64_t timer_due() const;
    bool has_just_idled() const;
    /// How far to interpret in search of the counting loop's head.
    std::uint64_t counting_loop_distance() const;
    /// The last attempt may have failed only because the loop was longer than it allowed.
    bool may_analyse(std::uint64_t max_length) const {
        return now() >= next_analysis_ || 2 * max_length >= 3 * failed_length_;
    }
    /// Looks for a CountingLoop, if the machine `is_at_head`. A failure delays the next attempt.
    bool analyse(bool is_at_head, std::uint64_t max_length);

    /// Repeats the iteration that began at `start`, and which advanced the timer by `timer_counts`.
    std::optional<Stop> skip_unchanging_loop(const Limits& limits, const Counters& start,
                                             std::uint64_t timer_counts, bool enables_interrupts,
                                             std::uint64_t& skipped);
    std::optional<Stop> skip_counting_loop(const Limits& limits, std::uint64_t& skipped);
    /// Whether a loop's sleep is limited by the time between interrupts, and not only by its cycles.
    bool keeps_ticks(bool enables_interrupts) const;
    SkippedWork skip_limit(const Limits& limits, bool is_counted, bool keeps_ticks) const;
    std::optional<Stop> retire_and_rest(const SkippedWork& work, bool keeps_ticks, std::uint64_t& skipped);
    void schedule(std::uint64_t interval);

    void note_interrupt(Address pc);
    void note_io(const Cpu::Instruction& done);
    void note_clock_reading(const Cpu::Instruction& done);
    Word clock_nanoseconds() const;
    /// Whether a wait that was too short to sleep in may still be going on.
    bool is_in_short_wait() const;
    Duration clock_sleep_allowed();
    std::optional<Stop> check_clock_poll();

    SubleqMachine& machine_;
    const PlainMemory& memory_;
    const std::optional<Address> clock_;
    std::uint64_t next_check_;
    std::optional<std::uint64_t> last_idle_at_;
    std::optional<Address> last_idle_pc_; ///< cleared once an interrupt near it has caused a check
    std::uint64_t last_length_ = 0;       ///< of the last unchanging loop that was skipped
    SleepBudget until_interrupt_;
    SleepBudget until_event_;

    std::optional<CountingLoop> counting_loop_; ///< the last one found
    std::uint64_t next_analysis_ = 0;
    std::uint64_t failed_length_ = 0; ///< the longest loop that a failed analysis has allowed

    // A series is a run of clock readings that are close together, with no input or output between them.
    std::uint64_t last_reading_at_ = 0;
    std::uint64_t series_length_ = 0;
    std::uint64_t timer_due_at_series_start_ = 0;
    std::uint64_t counts_at_last_reading_ = 0;
    bool is_timer_running_ = false;     ///< it advanced between the last two readings
    std::optional<Word> short_wait_at_; ///< the clock's nanoseconds when a trial run last found such a wait
    Word empty_input_ = 0;
    std::int64_t trial_credit_ = 0;  ///< what trial runs may cost, in translated instructions
    std::int64_t trial_backoff_ = 1; ///< multiplies that cost, and grows while trials find the guest busy
    bool is_clock_check_due_ = false;
};

} // namespace minuend::subleq
