#include "frontend/suite/case_runner.hpp"

#include "core/diagnostics.hpp"
#include "core/io/read_timeout.hpp"
#include "core/numbers.hpp"
#include "frontend/cosim/checked_run.hpp"
#include "frontend/suite/case_machine.hpp"
#include "frontend/suite/suite_core.hpp"
#include "frontend/terminal/interrupts.hpp"
#include "hdl/parameters.hpp"
#include "machines/builder.hpp"

#include <algorithm>
#include <chrono>
#include <fmt/core.h>

namespace minuend::suite {
namespace {

constexpr const char* core_engine = "core";

using Clock = std::chrono::steady_clock;

double seconds_since(Clock::time_point start) {
    return std::chrono::duration<double>(Clock::now() - start).count();
}

RunResult interrupted_run(const std::string& engine) {
    return {.engine = engine, .verdict = Verdict::skipped, .message = "interrupted", .was_interrupted = true};
}

/// Runs in slices. Returns nothing after a timeout, too much output or a signal.
std::optional<Stop> run_to_end(CaseMachine& instance, double timeout) {
    const Limits& limits = instance.limits();
    constexpr std::uint64_t slice = 1 << 20;
    const Clock::time_point start = Clock::now();
    do {
        const std::uint64_t slice_end = instance.machine().counters().instructions + slice;
        const Stop stop = instance.run({std::min(limits.instructions, slice_end), limits.cycles});
        if (stop == Stop::waiting) {
            if (!instance.skip_to_next_input()) {
                return Stop::input;
            }
        } else if (stop != Stop::resting &&
                   (stop != Stop::limit || limits.reached_by(instance.machine().counters()))) {
            return stop;
        }
    } while (seconds_since(start) < timeout && instance.output().size() <= max_guest_bytes &&
             !Interrupts::any_requested());
    return std::nullopt;
}

RunResult run_and_check(const Case& test, CaseMachine& instance, const std::string& engine, double timeout) {
    const Clock::time_point start = Clock::now();
    RunResult run{.engine = engine};
    if (const std::optional<Stop> stop = run_to_end(instance, timeout)) {
        run.mismatches = check_expectations(test, {instance.machine(), *stop, instance.output()});
        run.message = instance.replay_diverged() ? "the replay did not end as the recorded run did" : "";
    } else if (Interrupts::any_requested()) {
        return interrupted_run(engine);
    } else {
        run.message = fmt::format(
            "still running after {} and {} instructions; give the case 'max_instructions'",
            instance.output().size() > max_guest_bytes ? format_bytes(max_guest_bytes) + " of output"
                                                       : fmt::format("{:g} s (--timeout)", timeout),
            with_commas(instance.machine().counters().instructions));
    }
    run.verdict = run.mismatches.empty() && run.message.empty() ? Verdict::passed : Verdict::failed;
    run.seconds = seconds_since(start);
    return run;
}

RunResult run_on_core(const Registry& registry, const Case& test, SuiteCore& suite_core, double timeout) {
    Case changed = test;
    changed.overrides = suite_core.options().applied_to({.overrides = test.overrides}).overrides;
    const CaseInputs inputs = load_inputs(registry, changed);
    CaseMachine instance(registry, changed, inputs);
    if (const std::optional<std::string> objection = hdl::core_objection(instance.machine())) {
        return {.verdict = Verdict::skipped, .message = *objection};
    }
    // A case that names its engines is too long for the slow ones, or is about one of the others.
    if (!test.engines.empty() && std::ranges::count(test.engines, "rtl") == 0) {
        return {.verdict = Verdict::skipped, .message = "'rtl' is not among the case's 'engines'"};
    }
    subleq::SubleqMachine& machine = hdl::machine_for_core(instance.machine());
    const hdl::CoreMaker make_core = suite_core.maker_for(machine);
    const std::unique_ptr<hdl::Core> core(make_core());
    const hdl::CheckOptions checks = suite_core.options().checks();
    auto engine = std::make_unique<hdl::Lockstep>(machine, *core, checks);
    hdl::Lockstep& lockstep = *engine;
    machine.use_engine(core_engine, std::move(engine));
    try {
        RunResult run = run_and_check(test, instance, core_engine, timeout);
        lockstep.finish();
        if (run.verdict == Verdict::passed) {
            run.message = describe_unchecked(lockstep, machine);
            run.verdict = lockstep.early_end().empty() ? Verdict::passed : Verdict::skipped;
        }
        return run;
    } catch (const hdl::Mismatch& mismatch) {
        RunResult run{.engine = core_engine, .verdict = Verdict::failed, .message = mismatch.what()};
        const hdl::RepeatableRun again{inputs.description, inputs.program, inputs.input, {},
                                       test.seed,          checks};
        for (const hdl::Neighbour& neighbour :
             hdl::agreeing_neighbours(registry, again, make_core, mismatch)) {
            run.message += "\non this program, the core " + neighbour.hint();
        }
        return run;
    }
}

std::vector<std::string> engines_to_try(std::vector<std::string> able, const Case& test,
                                        const std::string& request) {
    std::erase_if(able, [&](const std::string& engine) {
        const bool allowed = test.engines.empty() || std::ranges::count(test.engines, engine) != 0;
        return !allowed || (!request.empty() && request != all_engines && request != engine);
    });
    able.resize(request.empty() ? std::min<std::size_t>(able.size(), 1) : able.size());
    return able;
}

std::string reason_to_skip(const Registry& registry, Machine& machine, const std::string& request) {
    if (request.empty() || request == all_engines) {
        return "none of the case's 'engines' can run it here";
    }
    try {
        choose_engine(registry, machine, request);
    } catch (const Error& objection) {
        return objection.what();
    }
    return fmt::format("'{}' is not among the case's 'engines'", request);
}

/// Appends to `runs`, and keeps the name of the engine in `current`, for the report of an error.
void run_on_engines(const Registry& registry, const Case& test, const std::string& request, double timeout,
                    std::vector<RunResult>& runs, std::string& current) {
    const CaseInputs inputs = load_inputs(registry, test);
    auto instance = std::make_unique<CaseMachine>(registry, test, inputs);
    for (const std::string& name :
         engines_to_try(engines_for(registry, instance->machine()), test, request)) {
        current = name;
        if (!runs.empty()) {
            instance.reset();
            instance = std::make_unique<CaseMachine>(registry, test, inputs);
        }
        choose_engine(registry, instance->machine(), name);
        if (runs.emplace_back(run_and_check(test, *instance, name, timeout)).was_interrupted) {
            break;
        }
    }
    if (runs.empty()) {
        runs.push_back(
            {.verdict = Verdict::skipped, .message = reason_to_skip(registry, instance->machine(), request)});
    }
}

} // namespace

std::vector<RunResult> run_case(const Registry& registry, const Case& test, const std::string& engine,
                                double timeout, SuiteCore* core) {
    if (Interrupts::any_requested()) {
        return {interrupted_run({})};
    }
    std::vector<RunResult> runs;
    std::string current;
    ReadTimeout reading(timeout, Interrupts::any_requested);
    try {
        if (core != nullptr) {
            current = core_engine;
            runs.push_back(run_on_core(registry, test, *core, timeout));
        } else {
            run_on_engines(registry, test, engine, timeout, runs, current);
        }
    } catch (const SourceError& error) {
        runs.push_back({.engine = current, .verdict = Verdict::error, .message = error.what()});
    } catch (const std::exception& error) {
        runs.push_back({.engine = current,
                        .verdict = Verdict::error,
                        .message = format_diagnostic(test.location, "error", error.what())});
    }
    // Ctrl-C also reaches any compiler that the case has started.
    if (RunResult& last = runs.back(); last.verdict == Verdict::error && Interrupts::any_requested()) {
        last = interrupted_run(current);
    } else if (last.verdict == Verdict::error && reading.has_expired()) {
        last.verdict = Verdict::failed;
        last.message += fmt::format("\nstill reading after {:g} s (--timeout)", timeout);
    }
    return runs;
}

std::string explain(const RunResult& run) {
    std::string text = run.message.empty() ? "" : run.message + '\n';
    for (const Mismatch& mismatch : run.mismatches) {
        if (const Expectation* expectation = mismatch.expectation) {
            const Location& where = expectation->wanted->location;
            text += fmt::format("{}:{}:{}: {}: ", where.source->name(), where.line, where.column,
                                expectation->label);
        }
        text += mismatch.message + '\n';
    }
    return text;
}

} // namespace minuend::suite
