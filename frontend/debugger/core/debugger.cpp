#include "frontend/debugger/core/debugger.hpp"

#include "core/error.hpp"
#include "core/numbers.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <utility>

namespace minuend::debug {

namespace {

constexpr std::uint64_t most_narrated = 32;
/// Up to this many steps are made one by one, which leaves a record of the last.
constexpr std::uint64_t most_single_steps = 1024;

std::uint64_t saturating_add(std::uint64_t a, std::uint64_t b) {
    return a + std::min(b, unlimited - a);
}

/// Going backwards, a watchpoint stops before the step that sets it off.
std::uint64_t landing_of(const Hit& hit) {
    return hit.step - (hit.is_watch ? 1 : 0);
}

} // namespace

Debugger::Debugger(Machine& machine, DebuggerOptions options, Say say)
    : inspector_(make_inspector(machine)), options_(std::move(options)), say_(std::move(say)),
      history_(*inspector_, options_.history_bytes), traps_(*inspector_) {
    for (const Address address : machine.program().breakpoints) {
        traps_.add({.place = CodeLocation{address, true}});
    }
}

void Debugger::begin(Motion motion) {
    motion_ = std::move(motion);
    slice_ = 1;
}

void Debugger::begin_run(std::uint64_t steps, std::function<bool()> has_arrived) {
    begin({.kind = Motion::Kind::run,
           .goal = saturating_add(history_.now(), steps),
           .narrates = steps <= most_narrated,
           .has_arrived = std::move(has_arrived)});
}

void Debugger::run(std::uint64_t steps) {
    begin_run(steps, {});
}

void Debugger::run_to(const CodeLocation& place) {
    traps_.add({.place = place, .is_temporary = true});
    run();
}

void Debugger::run_to_next_line() {
    if (inspector_->program().lines.empty()) {
        throw Error("this program has no source lines; use 'step'");
    }
    const Location* current = inspector_->source();
    begin_run(unlimited, [this, from = current != nullptr ? *current : Location{}] {
        const Location* at = inspector_->source();
        return at != nullptr && (at->source != from.source || at->line != from.line);
    });
}

void Debugger::clock(std::uint64_t clocks) {
    begin({.kind = Motion::Kind::clock,
           .goal = saturating_add(inspector_->machine().counters().cycles, clocks),
           .narrates = clocks <= most_narrated});
}

void Debugger::rewind(std::uint64_t step) {
    history_.rewind(step);
    last_stop_ = Stop::limit;
    record_.transfers.clear();
    ++revision_;
}

void Debugger::begin_seek(std::uint64_t step, std::vector<Hit> hits) {
    // A fault may have marked the machine without counting a step.
    if (last_stop_ == Stop::fault) {
        rewind(step);
    }
    history_.approach(step);
    last_stop_ = Stop::limit;
    record_.transfers.clear();
    ++revision_;
    // One step back is usually followed by another, which then has little to replay.
    const std::uint64_t bookmark = step - (step - history_.now()) / 32;
    begin({.kind = Motion::Kind::seek, .goal = step, .bookmark = bookmark, .hits = std::move(hits)});
}

void Debugger::go_to(std::uint64_t step) {
    if (step < history_.start()) {
        throw Error(
            fmt::format("the history starts at {} {}", inspector_->unit(), with_commas(history_.start())));
    }
    begin_seek(step, {});
}

void Debugger::step_back(std::uint64_t steps) {
    const std::uint64_t from = history_.now() + (inspector_->between_steps() ? 0 : 1);
    if (steps > from - history_.start()) {
        begin_seek(history_.start(), {{.text = "reached the start of the history"}});
    } else {
        begin_seek(from - steps, {});
    }
}

void Debugger::clock_back(std::uint64_t clocks) {
    const Counters& counters = inspector_->machine().counters();
    const std::uint64_t goal = counters.cycles - std::min(clocks, counters.cycles);
    history_.rewind_to_cycle(goal);
    replay_to(unlimited, goal);
    if (counters.cycles > goal && history_.now() > history_.start()) {
        // The goal lies within the last step. One pass over that finds the transfers that end in time.
        const std::uint64_t step = history_.now() - 1;
        rewind(step);
        replay_to(step);
        std::uint64_t reachable = counters.cycles;
        for (; counters.cycles <= goal; clock_once()) {
            reachable = counters.cycles;
        }
        rewind(step);
        replay_to(step);
        while (counters.cycles < reachable) {
            clock_once();
        }
    }
    last_stop_ = Stop::limit;
    ++revision_;
    begin({.kind = Motion::Kind::clock, .goal = counters.cycles});
}

void Debugger::run_back() {
    if (!traps_.any_enabled()) {
        step_back(unlimited);
        return;
    }
    begin({.kind = Motion::Kind::search, .origin = history_.now() + (inspector_->between_steps() ? 0 : 1)});
    search_before(history_.now());
}

void Debugger::search_before(std::uint64_t step) {
    if (step <= history_.start()) {
        begin_seek(history_.start(), {{.text = "reached the start of the history"}});
        return;
    }
    rewind(step - 1);
    motion_.stretch_start = history_.now();
    motion_.goal = step;
}

Debugger::Progress Debugger::advance(std::uint64_t most_steps) {
    try {
        switch (motion_.kind) {
        case Motion::Kind::none: break;
        case Motion::Kind::run: advance_run(most_steps); break;
        case Motion::Kind::seek: advance_seek(); break;
        case Motion::Kind::clock: advance_clock(); break;
        case Motion::Kind::search: advance_search(); break;
        }
    } catch (const Error&) {
        stop({});
        throw;
    }
    return !is_moving()                  ? Progress::stopped
           : last_stop_ == Stop::waiting ? Progress::waiting
           : last_stop_ == Stop::resting ? Progress::resting
                                         : Progress::running;
}

void Debugger::advance_run(std::uint64_t most_steps) {
    const std::uint64_t until = std::min(motion_.goal, saturating_add(history_.now(), most_steps));
    const bool is_checked =
        traps_.any_enabled() || motion_.has_arrived || until - history_.now() <= most_single_steps;
    run_slice(until, [&](std::uint64_t end) {
        return is_checked ? run_checked(end, motion_.hits) : run_engine(limits_at(end));
    });
    if (!motion_.hits.empty() || history_.now() >= motion_.goal || has_ended()) {
        finish();
    }
}

void Debugger::advance_seek() {
    const bool before_bookmark = history_.now() < motion_.bookmark;
    run_slice(before_bookmark ? motion_.bookmark : motion_.goal,
              [&](std::uint64_t end) { return run_engine(limits_at(end)); });
    if (before_bookmark && history_.now() == motion_.bookmark) {
        history_.bookmark();
    }
    if (history_.now() >= motion_.goal || has_ended()) {
        finish();
    }
}

void Debugger::advance_clock() {
    const Counters& counters = inspector_->machine().counters();
    last_stop_ = Stop::limit;
    for (std::uint64_t i = 0;
         i < most_single_steps && counters.cycles < motion_.goal && last_stop_ == Stop::limit; ++i) {
        last_stop_ = clock_once();
    }
    ++revision_;
    if (counters.cycles >= motion_.goal || has_ended()) {
        finish();
    }
}

void Debugger::advance_search() {
    run_slice(motion_.goal, [&](std::uint64_t end) {
        std::vector<Hit> found;
        Stop stop = Stop::limit;
        while (stop == Stop::limit && history_.now() < end) {
            stop = run_checked(end, found);
            keep_latest(found);
        }
        return stop;
    });
    if (history_.now() < motion_.goal && last_stop_ == Stop::limit) {
        return;
    }
    if (motion_.hits.empty()) {
        search_before(motion_.stretch_start);
    } else {
        const std::uint64_t landing = std::max(landing_of(motion_.hits.front()), history_.start());
        begin_seek(landing, std::move(motion_.hits));
    }
}

void Debugger::keep_latest(std::vector<Hit>& found) {
    std::vector<Hit>& kept = motion_.hits;
    for (Hit& hit : found) {
        const std::uint64_t landing = landing_of(hit);
        if (landing >= motion_.origin || (!kept.empty() && landing < landing_of(kept.front()))) {
            continue;
        }
        if (!kept.empty() && landing > landing_of(kept.front())) {
            kept.clear();
        }
        kept.push_back(std::move(hit));
    }
    found.clear();
}

bool Debugger::has_ended() {
    return last_stop_ == Stop::halted || last_stop_ == Stop::fault || last_stop_ == Stop::input ||
           inspector_->machine().counters().instructions >= options_.last_instruction;
}

void Debugger::finish() {
    const std::vector<Hit> hits = std::move(motion_.hits);
    for (const Hit& hit : hits) {
        traps_.count(hit);
        if (hit.who && hit.step == history_.now()) {
            inspector_->select(*hit.who);
        }
        if (!hit.text.empty()) {
            say_(hit.text + '\n');
        }
    }
    const Machine& machine = inspector_->machine();
    last_stop_ = inspector_->ending().value_or(last_stop_);
    stop(last_stop_ == Stop::halted  ? fmt::format("halted with exit code {}", machine.exit_code())
         : last_stop_ == Stop::fault ? "fault: " + machine.fault()
         : last_stop_ == Stop::input ? "the input has run out; 'input TEXT' gives more"
         : has_ended()               ? "the recording ends here"
                                     : "");
}

void Debugger::stop(std::string_view reason) {
    motion_ = {};
    traps_.remove_temporary();
    if (!reason.empty()) {
        say_(std::string(reason) + '\n');
    }
}

void Debugger::require_writable() const {
    if (!options_.why_read_only.empty()) {
        throw Error("the run cannot be changed " + options_.why_read_only);
    }
}

void Debugger::offer_input(std::string_view text) {
    require_writable();
    history_.journal().offer(text);
}

void Debugger::change(const std::function<void()>& edit, bool keep_input) {
    require_writable();
    if (!inspector_->between_steps()) {
        throw Error("an instruction is under way; 'step' finishes it");
    }
    if (last_stop_ == Stop::fault) {
        const std::uint64_t step = history_.now();
        rewind(step);
        replay_to(step);
    }
    edit();
    history_.note_change(keep_input);
    last_stop_ = Stop::limit;
    ++revision_;
}

} // namespace minuend::debug
