#include "frontend/debugger/core/debugger.hpp"

#include "core/error.hpp"
#include "core/numbers.hpp"
#include "frontend/cli/failures.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <utility>

namespace minuend::debug {

namespace {

constexpr std::uint64_t max_traced_steps = 32;
/// Runs this short bypass the engine, so that the last step's transfers can be shown.
constexpr std::uint64_t max_single_steps = 1024;

std::uint64_t saturating_add(std::uint64_t a, std::uint64_t b) {
    return a + std::min(b, unlimited - a);
}

/// In reverse, a watchpoint stops before the step that triggers it.
std::uint64_t reverse_stop_of(const Hit& hit) {
    return hit.step - (hit.is_watch ? 1 : 0);
}

} // namespace

Debugger::Debugger(std::unique_ptr<Inspector> inspector, DebuggerOptions options, TextSink print)
    : inspector_(std::move(inspector)), options_(std::move(options)), print_(std::move(print)),
      history_(*inspector_, options_.history_bytes), breakpoints_(*inspector_) {
    for (const Address address : inspector_->machine().program().breakpoints) {
        breakpoints_.add({.place = CodeLocation{address, true}});
    }
}

void Debugger::begin(Operation operation) {
    operation_ = std::move(operation);
    slice_ = 1;
}

void Debugger::run(std::uint64_t steps) {
    begin({.kind = Operation::Kind::run,
           .target = saturating_add(history_.now(), steps),
           .is_traced = steps <= max_traced_steps});
}

void Debugger::run_to(const CodeLocation& place) {
    breakpoints_.add({.place = place, .is_temporary = true});
    run();
}

void Debugger::run_to_next_line() {
    refuse_if(inspector_->program().lines.empty(), "this program has no source lines; use 'step'");
    const Location* current = inspector_->source();
    run();
    operation_.is_done = [this, from = current != nullptr ? *current : Location{}] {
        const Location* at = inspector_->source();
        return at != nullptr && (at->source != from.source || at->line != from.line);
    };
}

void Debugger::clock(std::uint64_t clocks) {
    begin({.kind = Operation::Kind::clock,
           .target = saturating_add(inspector_->machine().counters().cycles, clocks),
           .is_traced = clocks <= max_traced_steps});
}

void Debugger::rewind(std::uint64_t step, bool restores) {
    if (restores) {
        history_.rewind(step);
    }
    last_stop_ = Stop::limit;
    record_.transfers.clear();
    ++revision_;
}

void Debugger::begin_seek(std::uint64_t step, std::vector<Hit> hits) {
    // A fault may have changed the state without counting a step.
    rewind(step, last_stop_ == Stop::fault || history_.must_rewind_for(step));
    // A checkpoint shortly before the target makes the next step back cheap.
    const std::uint64_t checkpoint_at = step - (step - history_.now()) / 32;
    begin({.kind = Operation::Kind::seek,
           .target = step,
           .checkpoint_at = checkpoint_at,
           .hits = std::move(hits)});
}

void Debugger::go_to(std::uint64_t step) {
    refuse_if(step < history_.start(), "the history starts at {} {}", inspector_->unit(),
              with_commas(history_.start()));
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
    const std::uint64_t target = counters.cycles - std::min(clocks, counters.cycles);
    history_.rewind_to_cycle(target);
    replay_to(unlimited, target);
    if (counters.cycles > target && history_.now() > history_.start()) {
        // The target is inside the last step. Run it once to find the last transfer that ends by the target.
        const std::uint64_t step = history_.now() - 1;
        return_to(step);
        std::uint64_t reachable = counters.cycles;
        for (; counters.cycles <= target; clock_once()) {
            reachable = counters.cycles;
        }
        return_to(step);
        while (counters.cycles < reachable) {
            clock_once();
        }
    }
    last_stop_ = Stop::limit;
    ++revision_;
    begin({.kind = Operation::Kind::clock, .target = counters.cycles});
}

void Debugger::run_back() {
    if (!breakpoints_.any_enabled()) {
        step_back(unlimited);
        return;
    }
    begin(
        {.kind = Operation::Kind::search, .origin = history_.now() + (inspector_->between_steps() ? 0 : 1)});
    search_before(history_.now());
}

void Debugger::search_before(std::uint64_t step) {
    if (step <= history_.start()) {
        step_back(unlimited);
        return;
    }
    rewind(step - 1);
    operation_.interval_start = history_.now();
    operation_.target = step;
}

Debugger::Progress Debugger::advance(std::uint64_t max_steps) {
    try {
        switch (operation_.kind) {
        case Operation::Kind::none: break;
        case Operation::Kind::run: advance_run(max_steps); break;
        case Operation::Kind::seek: advance_seek(); break;
        case Operation::Kind::clock: advance_clock(); break;
        case Operation::Kind::search: advance_search(); break;
        }
    } catch (const Error&) {
        stop({});
        throw;
    }
    return !is_active()                  ? Progress::stopped
           : last_stop_ == Stop::waiting ? Progress::waiting
           : last_stop_ == Stop::resting ? Progress::resting
                                         : Progress::running;
}

void Debugger::advance_run(std::uint64_t max_steps) {
    const std::uint64_t until = std::min(operation_.target, saturating_add(history_.now(), max_steps));
    const bool is_checked =
        breakpoints_.any_enabled() || operation_.is_done || until - history_.now() <= max_single_steps;
    run_slice(until, [&](std::uint64_t end) {
        return is_checked ? run_checked(end, operation_.hits) : run_engine(limits_at(end));
    });
    if (!operation_.hits.empty() || history_.now() >= operation_.target || has_ended()) {
        finish();
    }
}

void Debugger::advance_seek() {
    const bool before_checkpoint = history_.now() < operation_.checkpoint_at;
    run_slice(before_checkpoint ? operation_.checkpoint_at : operation_.target,
              [&](std::uint64_t end) { return run_engine(limits_at(end)); });
    if (before_checkpoint && history_.now() == operation_.checkpoint_at) {
        history_.checkpoint_if_worthwhile();
    }
    if (history_.now() >= operation_.target || has_ended()) {
        finish();
    }
}

void Debugger::advance_clock() {
    const Counters& counters = inspector_->machine().counters();
    last_stop_ = Stop::limit;
    for (std::uint64_t i = 0;
         i < max_single_steps && counters.cycles < operation_.target && last_stop_ == Stop::limit; ++i) {
        last_stop_ = clock_once();
    }
    ++revision_;
    if (counters.cycles >= operation_.target || has_ended()) {
        finish();
    }
}

void Debugger::advance_search() {
    run_slice(operation_.target, [&](std::uint64_t end) {
        std::vector<Hit> found;
        Stop stop = Stop::limit;
        while (stop == Stop::limit && history_.now() < end) {
            stop = run_checked(end, found);
            keep_latest(found);
        }
        return stop;
    });
    if (history_.now() < operation_.target && last_stop_ == Stop::limit) {
        return;
    }
    if (operation_.hits.empty()) {
        search_before(operation_.interval_start);
    } else {
        const std::uint64_t stop_step = std::max(reverse_stop_of(operation_.hits.front()), history_.start());
        begin_seek(stop_step, std::move(operation_.hits));
    }
}

void Debugger::keep_latest(std::vector<Hit>& found) {
    std::vector<Hit>& kept = operation_.hits;
    for (Hit& hit : found) {
        const std::uint64_t stop_step = reverse_stop_of(hit);
        if (stop_step >= operation_.origin || (!kept.empty() && stop_step < reverse_stop_of(kept.front()))) {
            continue;
        }
        if (!kept.empty() && stop_step > reverse_stop_of(kept.front())) {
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
    const std::vector<Hit> hits = std::move(operation_.hits);
    for (const Hit& hit : hits) {
        breakpoints_.count_hit(hit.number);
        if (hit.thread && hit.step == history_.now()) {
            inspector_->select(*hit.thread);
        }
        if (!hit.text.empty()) {
            print_(hit.text + '\n');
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
    operation_ = {};
    breakpoints_.remove_temporary();
    if (!reason.empty()) {
        print_(std::string(reason) + '\n');
    }
}

void Debugger::require_writable() const {
    refuse_if(!options_.why_read_only.empty(), "the run cannot be changed " + options_.why_read_only);
}

void Debugger::offer_input(std::string_view text) {
    require_writable();
    history_.host().offer(text);
}

void Debugger::change(const std::function<void()>& edit, bool keep_input) {
    require_writable();
    refuse_if(!inspector_->between_steps(), "an instruction is under way; 'step' finishes it");
    if (last_stop_ == Stop::fault) {
        return_to(history_.now());
    }
    edit();
    history_.record_change(keep_input);
    last_stop_ = Stop::limit;
    ++revision_;
}

} // namespace minuend::debug
