#include "machines/subleq/interp/idle.hpp"

namespace minuend::subleq {

namespace {

constexpr Address copied_words = 128;
/// A guest that writes more words than this is taken to be busy.
constexpr std::size_t max_other_words = 256;
/// A skip of fewer instructions does not count as idling. It is also the least interval between checks.
constexpr std::uint64_t min_idle_instructions = 1000;
/// One skip covers at most this part of a second of guest time, but may always cover `min_skip_cycles`.
constexpr std::uint64_t skips_per_second = 125;
constexpr std::uint64_t min_skip_cycles = 100'000;
/// Linux needs an interrupt in each 10 ms tick. The rest of the tick is left for running, and for waking
/// late.
constexpr std::chrono::milliseconds max_sleep_between_events{7};
/// A timer with more counts to go than this is taken to be stopped.
constexpr std::uint64_t max_timer_counts = std::uint64_t{1} << 40;
/// How far a guest may stray from its loop, as in an interrupt's handler, and still be waiting.
constexpr std::uint64_t max_handler_length = 100'000;
/// An interrupt within this many instructions of the last idle loop's start is probably in that loop.
constexpr Address idle_loop_reach = 16;

// Looking ahead may take about 1% of a busy guest's time. These are a hundred times the cost of an
// instruction that is analysed, or run on trial, and the cost of a clock reading, all in translated
// instructions.
constexpr std::uint64_t analysis_cost = 25'000;
constexpr std::int64_t trial_cost = 4000;
constexpr std::int64_t reading_cost = 500;
/// With this, trial runs may also take about half as long as the sleeps that they allow.
constexpr std::int64_t trial_credit_per_nanosecond = 250;
constexpr std::int64_t max_trial_credit = 1'000'000'000;
constexpr std::int64_t max_trial_backoff = 16;
constexpr std::uint64_t min_series_length = 4;

} // namespace

void IdleDetector::start_iteration() {
    const BusShape& shape = machine_.spec().shape;
    state_ = State::searching;
    start_pc_ = machine_.cpu().registers().pc;
    after_enabling_.reset();
    const auto ram = std::ranges::find_if(memory_.spans, &Span::writable);
    low_span_ = ram != memory_.spans.end() ? *ram : Span{};
    low_span_.size = std::min(low_span_.size, copied_words << shape.address_shift);
    low_words_.assign(low_span_.storage,
                      low_span_.storage + (low_span_.size >> shape.address_shift) * shape.word_bytes());
    other_words_.clear();
}

void IdleDetector::note_store(Address pc, Address word, Word old_value, bool changes) {
    if (word == vector_ && old_value == 0 && changes && !after_enabling_) {
        after_enabling_ = pc + machine_.spec().length();
    }
    if (start_pc_ && !low_span_.holds(word)) {
        other_words_.try_emplace(word, old_value);
    }
}

bool IdleDetector::is_memory_unchanged() const {
    return std::equal(low_words_.begin(), low_words_.end(), low_span_.storage) &&
           std::ranges::all_of(other_words_, [&](const auto& word) {
               return machine_.bus().peek(word.first) == word.second;
           });
}

void IdleDetector::note_branch(Address to) {
    if (sought_pc_) {
        return;
    }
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
    const Span* target = memory_.span_at(done.addresses[spec.target]);
    return done.form == Cpu::Instruction::Form::subtract && !done.interrupted &&
           memory_.span_at(source) != nullptr && machine_.bus().region_at(source)->device == nullptr &&
           target != nullptr && target->writable &&
           machine_.bus().region_at(done.addresses[spec.target])->device == nullptr;
}

void IdleDetector::note_cpu_step(const Cpu::Instruction& done) {
    if (sought_pc_) {
        state_ = machine_.cpu().registers().pc == sought_pc_ ? State::found : state_;
        return;
    }
    if (!uses_only_memory(done)) {
        state_ = State::failed;
        return;
    }
    const Spec& spec = machine_.spec();
    note_store(done.pc, done.addresses[spec.target], (done.result + done.source_value) & spec.word_mask(),
               done.source_value != 0);
    if (done.taken) {
        note_branch(machine_.cpu().registers().pc);
    }
}

IdleSkipper::Duration& IdleSkipper::SleepBudget::before(std::uint64_t due) {
    if (std::exchange(due_, due) != due) {
        left_ = max_sleep_between_events;
    }
    return left_;
}

std::uint64_t IdleSkipper::timer_due() const {
    const Scheduler& scheduler = machine_.board().scheduler;
    return scheduler.count() + scheduler.counts_before_event() + 1;
}

bool IdleSkipper::has_just_idled() const {
    return last_idle_at_ && now() - *last_idle_at_ < max_handler_length;
}

/// Constants that a handler has overwritten, such as dead words of the stack, need an iteration to settle.
std::uint64_t IdleSkipper::counting_loop_distance() const {
    return 3 * counting_loop_->length() + (has_just_idled() ? max_handler_length : 0);
}

bool IdleSkipper::analyse(bool is_at_head, std::uint64_t max_length) {
    std::uint64_t work = min_idle_instructions; // for getting to the head
    std::optional<CountingLoop> loop =
        is_at_head ? CountingLoop::analyse(machine_, memory_, max_length, work) : std::nullopt;
    if (!loop) {
        next_analysis_ = now() + work * analysis_cost;
        failed_length_ = std::max(failed_length_, max_length);
        return false;
    }
    counting_loop_ = std::move(loop);
    return true;
}

std::optional<Stop> IdleSkipper::skip_unchanging_loop(const Limits& limits, const Counters& start,
                                                      std::uint64_t timer_counts, bool enables_interrupts,
                                                      std::uint64_t& skipped) {
    const SkippedWork iteration{{now() - start.instructions, machine_.counters().cycles - start.cycles},
                                timer_counts};
    const bool ticks = keeps_ticks(enables_interrupts);
    SkippedWork work;
    work.add(iteration, work.room_for(iteration, skip_limit(limits, timer_counts != 0, ticks)));
    if (work.counters.instructions >= min_idle_instructions) {
        last_length_ = iteration.counters.instructions;
    }
    return retire_and_rest(work, ticks, skipped);
}

std::optional<Stop> IdleSkipper::skip_counting_loop(const Limits& limits, std::uint64_t& skipped) {
    const bool ticks = keeps_ticks(true);
    return retire_and_rest(counting_loop_->skip(machine_, skip_limit(limits, true, ticks)), ticks, skipped);
}

/// The timer stands still while interrupts are disabled, so at the clock rate a loop that keeps disabling
/// them would get too few. A guest with no clock may tell the time by its interrupts, and so keeps that rate.
bool IdleSkipper::keeps_ticks(bool enables_interrupts) const {
    return enables_interrupts && clock_ &&
           machine_.board().scheduler.counts_before_event() < max_timer_counts;
}

SkippedWork IdleSkipper::skip_limit(const Limits& limits, bool is_counted, bool keeps_ticks) const {
    if (is_counted && machine_.board().cpu_inputs.interrupt) {
        return {};
    }
    const Allowance allowed = allowance(machine_, limits, is_counted);
    const std::uint64_t rate = machine_.description().clock_rate;
    const std::uint64_t longest = std::max(keeps_ticks ? rate : rate / skips_per_second, min_skip_cycles);
    return {{allowed.instructions, std::min({allowed.cycles, allowed.cycles_before_event, longest})},
            allowed.timer_counts};
}

std::optional<Stop> IdleSkipper::retire_and_rest(const SkippedWork& work, bool keeps_ticks,
                                                 std::uint64_t& skipped) {
    const std::uint64_t counts_to_go = timer_due() - machine_.board().scheduler.count();
    retire(machine_, work.counters, work.timer_counts, machine_.cpu().registers().pc);
    skipped += work.counters.instructions;
    if (work.counters.instructions < min_idle_instructions) {
        return std::nullopt;
    }
    last_idle_at_ = now();
    last_idle_pc_ = machine_.cpu().registers().pc;
    const std::uint64_t rate = machine_.description().clock_rate;
    Duration duration = virtual_time(work.counters.cycles, rate) - virtual_time(0, rate);
    if (keeps_ticks) {
        // Other events may cut the wait into several skips, which then share the budget.
        Duration& left = until_interrupt_.before(timer_due());
        duration = std::min(duration, Duration(left.count() * work.timer_counts / counts_to_go));
        left -= duration;
    }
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

/// After a long spell of work, such as a game's frame, checks have backed off and would miss a short wait.
void IdleSkipper::note_interrupt(Address pc) {
    const Address reach = idle_loop_reach * machine_.spec().length();
    if (last_idle_pc_ && pc - *last_idle_pc_ + reach <= 2 * reach && !has_just_idled() &&
        machine_.bus().peek(timer_state(machine_).vector) == machine_.cpu().registers().pc) {
        last_idle_pc_.reset();
        last_idle_at_ = now();
        next_check_ = std::min(next_check_, now() + min_idle_instructions);
    }
}

void IdleSkipper::note_io(const Cpu::Instruction& done) {
    if (done.form == Cpu::Instruction::Form::input &&
        (done.result == 0 || done.result == machine_.spec().word_mask())) {
        empty_input_ = done.result;
    } else {
        series_length_ = 0;
    }
}

void IdleSkipper::note_clock_reading(const Cpu::Instruction& done) {
    const Spec& spec = machine_.spec();
    if (machine_.cpu().registers().pc !=
        (done.taken ? done.addresses[spec.branch] : done.pc + spec.length())) {
        return; // The interpreter has run on since, so this reading is an old one.
    }
    const std::uint64_t gap = now() - std::exchange(last_reading_at_, now());
    const std::uint64_t counts = machine_.board().scheduler.count();
    is_timer_running_ = std::exchange(counts_at_last_reading_, counts) != counts;
    if (gap > max_handler_length || series_length_ == 0) {
        series_length_ = 0;
        timer_due_at_series_start_ = timer_due();
        short_wait_at_.reset();
    }
    const auto earned = static_cast<std::int64_t>(std::min<std::uint64_t>(gap, max_trial_credit));
    trial_credit_ = std::min(trial_credit_ + earned + reading_cost, max_trial_credit);
    // Until an interrupt has come and gone, another task may be ready to run.
    const bool may_have_work = is_timer_running_ && timer_due() == timer_due_at_series_start_;
    is_clock_check_due_ = ++series_length_ >= min_series_length && trial_credit_ > 0 && !may_have_work &&
                          !is_in_short_wait() && clock_sleep_allowed().count() != 0 &&
                          machine_.board().host->await_clock({});
}

Word IdleSkipper::clock_nanoseconds() const {
    return machine_.bus().peek(*clock_ + 2 * machine_.spec().stride()).value_or(0);
}

bool IdleSkipper::is_in_short_wait() const {
    constexpr Word per_second = 1'000'000'000;
    return short_wait_at_ &&
           Duration((clock_nanoseconds() + per_second - *short_wait_at_) % per_second) <= shortest_clock_wait;
}

/// No instruction runs during this kind of sleep, so it delays every event.
IdleSkipper::Duration IdleSkipper::clock_sleep_allowed() {
    const std::uint64_t next_event = machine_.board().scheduler.next_cycle();
    const Duration longest = max_sleep_between_events;
    const Duration allowed = std::min(is_timer_running_ ? until_interrupt_.before(timer_due()) : longest,
                                      next_event != unlimited ? until_event_.before(next_event) : longest);
    return allowed >= shortest_clock_wait ? allowed : Duration();
}

std::optional<Stop> IdleSkipper::check_clock_poll() {
    std::uint64_t work = 0;
    const std::optional<Duration> polling =
        measure_clock_poll(machine_, memory_, *clock_, empty_input_, clock_sleep_allowed(), work);
    const Duration wait = polling.value_or(Duration());
    trial_credit_ += wait.count() * trial_credit_per_nanosecond -
                     static_cast<std::int64_t>(work) * trial_cost * trial_backoff_;
    short_wait_at_ = polling == Duration() ? std::optional(clock_nanoseconds()) : std::nullopt;
    trial_backoff_ = polling ? 1 : std::min(2 * trial_backoff_, max_trial_backoff);
    for (Duration* left : {&until_interrupt_.before(timer_due()),
                           &until_event_.before(machine_.board().scheduler.next_cycle())}) {
        *left -= std::min(*left, wait);
    }
    return wait.count() > 0 && machine_.board().host->await_clock(wait) ? std::optional(Stop::resting)
                                                                        : std::nullopt;
}

} // namespace minuend::subleq
