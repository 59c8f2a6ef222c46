#pragma once

#include "machines/subleq/interp/driver.hpp"

#include <unordered_map>

namespace minuend::subleq {

/// Watches the guest for one iteration of an idle loop: a stretch from one branch target back to the same
/// one, which uses no device and leaves every word as it was. All later iterations must then be identical.
class IdleDetector {
public:
    IdleDetector(const SubleqMachine& machine, const PlainMemory& memory)
        : machine_(machine), memory_(memory) {}

    /// Takes the present state as the start of the iteration. Until then, any branch counts as found.
    void start_iteration();
    bool has_found() const { return state_ == State::found; }
    bool is_done() const { return state_ != State::searching; }

    void note_store(Address word, Word old_value) {
        if (start_pc_ &&
            (!memory_.ram.holds(word) || storage_of(word) >= memory_.ram.storage + low_words_.size())) {
            other_words_.try_emplace(word, old_value);
        }
    }
    void note_branch(Address to);
    void note_cpu_step(const Cpu::Instruction& done);

private:
    enum class State : std::uint8_t { searching, found, failed };

    const std::uint8_t* storage_of(Address word) const {
        const BusShape& shape = machine_.spec().shape;
        return memory_.ram.storage + ((word - memory_.ram.base) >> shape.address_shift) * shape.word_bytes();
    }
    bool is_memory_unchanged() const;
    bool uses_only_memory(const Cpu::Instruction& done) const;

    const SubleqMachine& machine_;
    const PlainMemory& memory_;
    State state_ = State::searching;
    std::optional<Address> start_pc_;
    Bytes low_words_; ///< a copy of the first words of RAM, which nearly every instruction writes
    std::unordered_map<Address, Word> other_words_; ///< the first value of each other word that was written
};

/// Reports to an IdleDetector, and passes stores on to the engine's own observer.
template <typename Inner>
struct IdleObserver {
    Inner inner;
    IdleDetector* detector;

    bool before_store(const Subtraction& step, unsigned stride) const {
        detector->note_store(step.target, step.old());
        return inner.before_store(step, stride);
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

/// Checks from time to time whether the guest is in an idle loop. If it is, counts the iterations up to the
/// next interrupt or limit without running them, and lets the host sleep for as long as they would take.
class IdleSkipper {
public:
    IdleSkipper(SubleqMachine& machine, const PlainMemory& memory, bool is_enabled)
        : machine_(machine), memory_(memory), next_check_(is_enabled ? 0 : unlimited) {}

    /// The instruction count at which check() is due.
    std::uint64_t next_check() const { return next_check_; }

    /// Looks for a loop of up to `max_length` instructions, and adds the instructions that it skips to
    /// `skipped`. The next check is due after `interval` instructions, or sooner if the guest idled lately.
    template <typename Inner>
    std::optional<Stop> check(const Limits& limits, std::uint64_t max_length, std::uint64_t interval,
                              const Inner& inner, std::uint64_t& skipped) {
        IdleDetector detector(machine_, memory_);
        const IdleObserver<Inner> observer{inner, &detector};
        max_length = std::max(max_length, 2 * last_length_);
        std::optional<Stop> stop = interpret(machine_, memory_, limits, max_length, observer);
        if (!stop && detector.has_found()) {
            const Counters start = machine_.counters();
            const Scheduler& scheduler = machine_.board().scheduler;
            const std::uint64_t counted = scheduler.count();
            const std::uint64_t events_run = scheduler.events_run();
            detector.start_iteration();
            stop = interpret(machine_, memory_, limits, max_length, observer);
            if (!stop && detector.has_found() && scheduler.events_run() == events_run &&
                !machine_.due_stop(limits)) {
                stop = skip(limits, start, scheduler.count() - counted, skipped);
            }
        }
        schedule(interval);
        return stop;
    }

private:
    /// Repeats the iteration that began at `start`, and which advanced the timer by `timer_counts`.
    std::optional<Stop> skip(const Limits& limits, const Counters& start, std::uint64_t timer_counts,
                             std::uint64_t& skipped);
    void schedule(std::uint64_t interval);

    SubleqMachine& machine_;
    const PlainMemory& memory_;
    std::uint64_t next_check_;
    std::optional<std::uint64_t> last_idle_at_;
    std::uint64_t last_length_ = 0; ///< of the last loop that was skipped
};

} // namespace minuend::subleq
