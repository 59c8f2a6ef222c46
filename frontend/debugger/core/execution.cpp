// The Debugger's methods that run the machine: on its engine, or a step or a clock at a time.

#include "core/error.hpp"
#include "frontend/debugger/core/debugger.hpp"

#include <algorithm>
#include <utility>

namespace minuend::debug {

namespace {

constexpr std::chrono::microseconds slice_time{2000};
constexpr std::uint64_t longest_slice = 1 << 24;

} // namespace

Limits Debugger::limits_at(std::uint64_t step) const {
    Limits limits = inspector_->limits_at(step);
    limits.instructions = std::min(limits.instructions, options_.last_instruction);
    return limits;
}

/// Runs one slice, and adapts the slice's length so that it takes a few milliseconds.
void Debugger::run_slice(std::uint64_t until, const History::RunFunction& slice) {
    using Clock = std::chrono::steady_clock;
    const std::uint64_t from = history_.now();
    Clock::duration taken{};
    ++revision_;
    last_stop_ = history_.advance(std::min(until, from + slice_), [&](std::uint64_t end) {
        const Clock::time_point start = Clock::now();
        const Stop stop = slice(end);
        taken = Clock::now() - start;
        return stop;
    });
    if (taken > 4 * slice_time) {
        slice_ = std::max<std::uint64_t>(1, slice_ / 2);
    } else if (taken < slice_time && history_.now() - from >= slice_) {
        slice_ = std::min(2 * slice_, longest_slice);
    }
}

void Debugger::sync_engine() {
    if (std::exchange(engine_is_stale_, false)) {
        inspector_->machine().state_changed();
    }
}

void Debugger::start_record() {
    engine_is_stale_ = true;
    record_.is_traced = operation_.is_traced;
    record_.text.clear();
    if (inspector_->between_steps()) {
        record_.transfers.clear();
    }
}

Stop Debugger::run_engine(const Limits& limits) {
    if (!inspector_->between_steps()) {
        start_record();
        if (const std::optional<Stop> stop = inspector_->step(record_)) {
            return *stop;
        }
    }
    record_.transfers.clear();
    sync_engine();
    return inspector_->machine().run(limits);
}

/// Returns after the first step that adds to `hits`.
Stop Debugger::run_checked(std::uint64_t until, std::vector<Hit>& hits) {
    const Limits limits = limits_at(until);
    const Counters& counters = inspector_->machine().counters();
    const bool may_filter = breakpoints_.filter() != nullptr && !operation_.is_traced && !operation_.is_done;
    breakpoints_.capture_values();
    while (hits.empty() && !limits.reached_by(counters)) {
        const std::uint64_t before = history_.now();
        const Address from = inspector_->pc();
        std::optional<Stop> stop;
        start_record();
        if (may_filter) {
            inspector_->run_filtered(limits, *breakpoints_.filter());
        }
        if (history_.now() == before) {
            stop = inspector_->step(record_);
        }
        if (!record_.text.empty()) {
            print_(record_.text);
        }
        if (history_.now() != before) {
            breakpoints_.check(record_.transfers, from, hits);
            if (operation_.is_done && operation_.is_done()) {
                hits.emplace_back();
            }
        }
        if (stop) {
            return *stop;
        }
    }
    return inspector_->ending().value_or(Stop::limit);
}

Stop Debugger::clock_once() {
    return history_.advance(history_.now() + 1, [&](std::uint64_t end) {
        if (limits_at(end).reached_by(inspector_->machine().counters())) {
            return Stop::limit;
        }
        start_record();
        const std::optional<Stop> stop = inspector_->clock(record_);
        if (!record_.text.empty()) {
            print_(record_.text);
        }
        return stop.value_or(Stop::limit);
    });
}

/// Replays synchronously to the first step that reaches either bound.
void Debugger::replay_to(std::uint64_t step, std::uint64_t cycle) {
    while (history_.now() < step && inspector_->machine().counters().cycles < cycle) {
        const std::uint64_t before = history_.now();
        const Stop stop = history_.advance(step, [&](std::uint64_t end) {
            Limits limits = limits_at(end);
            limits.cycles = std::min(limits.cycles, cycle);
            return run_engine(limits);
        });
        if (stop != Stop::limit && history_.now() == before) {
            throw Error("the history does not replay as it ran");
        }
    }
}

void Debugger::return_to(std::uint64_t step) {
    rewind(step);
    replay_to(step);
}

} // namespace minuend::debug
