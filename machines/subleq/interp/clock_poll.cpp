#include "machines/subleq/interp/clock_poll.hpp"

#include "core/split_mix.hpp"
#include "machines/subleq/interp/plain_decoder.hpp"

namespace minuend::subleq {

namespace {

using std::chrono::nanoseconds;

constexpr std::uint64_t max_instructions_between_readings = 20'000;
constexpr std::uint64_t min_gap_allowed = 200;
/// The state must repeat within this many readings of the clock.
constexpr std::size_t max_readings = 8;
/// The wait is doubled until the guest stops polling, and the last step is then halved this many times.
constexpr int wait_refinements = 2;

/// Runs a 32-bit guest in its own memory with a clock of the caller's choice, and undoes its stores.
class TrialRun {
public:
    /// A point to which the run can be taken back.
    struct Mark {
        std::size_t stores = 0;
        Address pc = 0;
        std::uint64_t memory_hash = 0;

        bool is_same_state(const Mark& other) const {
            return pc == other.pc && memory_hash == other.memory_hash;
        }
    };

    TrialRun(const SubleqMachine& machine, const PlainMemory& memory, Address clock, Word empty_input)
        : spec_(machine.spec()), decoder_(machine, memory), clock_(clock),
          clock_storage_(decoder_.storage_in(*memory.span_at(clock), clock)),
          empty_input_(static_cast<std::uint32_t>(empty_input)), now_{.pc = machine.cpu().registers().pc} {}
    TrialRun(const TrialRun&) = delete;
    TrialRun& operator=(const TrialRun&) = delete;
    ~TrialRun() { undo_to({}); }

    const Mark& mark() const { return now_; }
    std::uint64_t work() const { return work_; }
    /// From now on, gives up on a guest that takes much longer to read the clock than its whole run so far.
    void expect_same_pace() { max_gap_ = std::min(max_gap_, 2 * work_ + min_gap_allowed); }

    void undo_to(const Mark& mark) {
        for (; log_.size() > mark.stores; log_.pop_back()) {
            store_cell<std::uint32_t>(log_.back().first, log_.back().second);
        }
        now_ = mark;
    }

    /// Runs up to and including the next reading of the clock, which gives the guest's last real reading plus
    /// `later`. False if the guest uses another device first, or takes too long.
    bool run_to_reading(nanoseconds later) {
        const auto load = [&](Address address) -> std::optional<Word> {
            const Span* span = decoder_.span_of(address);
            return span != nullptr ? std::optional<Word>(word_at(decoder_.storage_in(*span, address)))
                                   : std::nullopt;
        };
        for (const std::uint64_t end = work_ + max_gap_; work_ < end; ++work_) {
            const std::optional<PlainDecoder::Instruction> instruction = decoder_.decode(now_.pc, load);
            const Span* span = instruction ? decoder_.span_of(instruction->target) : nullptr;
            if (span == nullptr || !span->writable) {
                return false;
            }
            std::uint8_t* target = decoder_.storage_in(*span, instruction->target);
            const Address source = instruction->source;
            if (source == spec_.io_port) {
                store(target, empty_input_);
                now_.pc = spec_.io_branches ? instruction->branch : instruction->next;
                continue;
            }
            if (source == clock_) {
                set_clock(later);
            }
            const Address clock_word = (source - clock_) >> spec_.shape.address_shift;
            const std::optional<Word> value =
                clock_word < 3 ? word_at(clock_storage_ + 4 * clock_word) : load(source);
            if (!value) {
                return false;
            }
            store(target, word_at(target) - static_cast<std::uint32_t>(*value));
            now_.pc = spec_.is_taken(word_at(target)) ? instruction->branch : instruction->next;
            if (source == clock_) {
                return true;
            }
        }
        return false;
    }

private:
    static std::uint32_t word_at(const std::uint8_t* storage) { return load_cell<std::uint32_t>(storage); }

    void store(std::uint8_t* storage, std::uint32_t value) {
        const std::uint32_t old = word_at(storage);
        if (value != old) {
            log_.emplace_back(storage, old);
            store_cell<std::uint32_t>(storage, value);
            now_.stores = log_.size();
            now_.memory_hash +=
                (std::uint64_t{value} - old) * split_mix::scramble(reinterpret_cast<std::uintptr_t>(storage));
        }
    }

    void set_clock(nanoseconds later) {
        constexpr std::uint64_t per_second = 1'000'000'000;
        const std::uint64_t fraction = nanoseconds_ + static_cast<std::uint64_t>(later.count());
        store(clock_storage_, static_cast<std::uint32_t>(seconds_ + fraction / per_second));
        store(clock_storage_ + 8, static_cast<std::uint32_t>(fraction % per_second));
    }

    const Spec& spec_;
    PlainDecoder decoder_;
    const Address clock_;
    std::uint8_t* const clock_storage_;
    const std::uint32_t seconds_ = word_at(clock_storage_);
    const std::uint32_t nanoseconds_ = word_at(clock_storage_ + 8);
    const std::uint32_t empty_input_;
    std::vector<std::pair<std::uint8_t*, std::uint32_t>> log_; ///< each store's place and old value
    Mark now_;
    std::uint64_t work_ = 0;
    std::uint64_t max_gap_ = max_instructions_between_readings;
};

/// Runs until the state repeats, and returns the number of readings in one period; 0 if it does not repeat.
std::size_t find_period(TrialRun& run) {
    std::vector<TrialRun::Mark> seen;
    while (seen.size() < max_readings && run.run_to_reading({})) {
        for (std::size_t period = 1; period <= seen.size(); ++period) {
            if (seen[seen.size() - period].is_same_state(run.mark())) {
                return period;
            }
        }
        seen.push_back(run.mark());
    }
    return 0;
}

bool is_polling_after(TrialRun& run, std::size_t period, nanoseconds later) {
    const TrialRun::Mark start = run.mark();
    bool has_returned = false;
    // A reading may stay in a temporary for more than one period.
    for (std::size_t reading = 0; !has_returned && reading < 4 * period &&
                                  run.run_to_reading(reading < period ? later : nanoseconds());
         ++reading) {
        has_returned = reading >= period && run.mark().is_same_state(start);
    }
    run.undo_to(start);
    return has_returned;
}

nanoseconds find_wait(TrialRun& run, std::size_t period, nanoseconds longest) {
    run.expect_same_pace();
    nanoseconds good{};
    nanoseconds tried = shortest_clock_wait;
    while (tried <= longest && good != longest && is_polling_after(run, period, tried)) {
        good = tried;
        tried = std::min(2 * tried, longest);
    }
    for (int i = 0; i < wait_refinements && good.count() != 0 && good != longest; ++i) {
        const nanoseconds middle = (good + tried) / 2;
        (is_polling_after(run, period, middle) ? good : tried) = middle;
    }
    return good;
}

} // namespace

std::optional<Address> find_clock(const SubleqMachine& machine) {
    const auto& slots = machine.bus().slots();
    const auto found = std::ranges::find(slots, "clock", &Bus::Slot::type);
    return found != slots.end() && machine.spec().shape.word_bits == 32 ? std::optional(found->at)
                                                                        : std::nullopt;
}

std::optional<nanoseconds> measure_clock_poll(const SubleqMachine& machine, const PlainMemory& memory,
                                              Address clock, Word empty_input, nanoseconds longest,
                                              std::uint64_t& work) {
    TrialRun run(machine, memory, clock, empty_input);
    const std::size_t period = find_period(run);
    const auto wait = period != 0 ? std::optional(find_wait(run, period, longest)) : std::nullopt;
    work += run.work();
    return wait;
}

} // namespace minuend::subleq
