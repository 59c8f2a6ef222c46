#include "frontend/suite/trial.hpp"

#include "core/diagnostics.hpp"
#include "core/io/read_timeout.hpp"
#include "core/numbers.hpp"
#include "frontend/suite/bench.hpp"
#include "frontend/terminal/interrupts.hpp"
#include "machines/builder.hpp"

#include <algorithm>
#include <chrono>
#include <fmt/core.h>

namespace minuend::suite {
namespace {

using Clock = std::chrono::steady_clock;

double seconds_since(Clock::time_point start) {
    return std::chrono::duration<double>(Clock::now() - start).count();
}

Trial interrupted_trial(const std::string& engine) {
    return {.engine = engine, .verdict = Verdict::skipped, .message = "interrupted", .was_interrupted = true};
}

/// Runs in slices, so that a guest that never ends is noticed. Returns nothing for such a one.
std::optional<Stop> run_to_end(Bench& bench, const Limits& limits, double timeout) {
    constexpr std::uint64_t slice = 1 << 20;
    const Clock::time_point start = Clock::now();
    do {
        const std::uint64_t slice_end = bench.machine().counters().instructions + slice;
        const Stop stop = bench.run({std::min(limits.instructions, slice_end), limits.cycles});
        if (stop == Stop::waiting) {
            if (!bench.hurry_input()) {
                return Stop::input;
            }
        } else if (stop != Stop::resting &&
                   (stop != Stop::limit || limits.reached_by(bench.machine().counters()))) {
            return stop;
        }
    } while (seconds_since(start) < timeout && bench.output().size() <= max_guest_bytes &&
             !Interrupts::any_requested());
    return std::nullopt;
}

Trial run_trial(const Registry& registry, const Case& test, Bench& bench, const std::string& engine,
                double timeout) {
    const Clock::time_point start = Clock::now();
    choose_engine(registry, bench.machine(), engine);
    Trial trial{.engine = engine};
    if (const std::optional<Stop> stop = run_to_end(bench, bench.limits(), timeout)) {
        trial.mismatches = check_expectations(test, {bench.machine(), *stop, bench.output()});
        trial.message = bench.strayed() ? "the replay did not end as the recorded run did" : "";
    } else if (Interrupts::any_requested()) {
        return interrupted_trial(engine);
    } else {
        trial.message =
            fmt::format("still running after {} and {} instructions; give the case 'max_instructions'",
                        bench.output().size() > max_guest_bytes ? format_bytes(max_guest_bytes) + " of output"
                                                                : fmt::format("{:g} s (--timeout)", timeout),
                        with_commas(bench.machine().counters().instructions));
    }
    trial.verdict = trial.mismatches.empty() && trial.message.empty() ? Verdict::passed : Verdict::failed;
    trial.seconds = seconds_since(start);
    return trial;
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

} // namespace

std::vector<Trial> run_case(const Registry& registry, const Case& test, const std::string& engine,
                            double timeout) {
    if (Interrupts::any_requested()) {
        return {interrupted_trial({})};
    }
    std::vector<Trial> trials;
    std::string current;
    ReadTimeout reading(timeout, Interrupts::any_requested);
    try {
        const Materials materials = gather_materials(registry, test);
        auto bench = std::make_unique<Bench>(registry, test, materials);
        for (const std::string& name :
             engines_to_try(engines_for(registry, bench->machine()), test, engine)) {
            current = name;
            if (!trials.empty()) {
                bench.reset();
                bench = std::make_unique<Bench>(registry, test, materials);
            }
            if (trials.emplace_back(run_trial(registry, test, *bench, name, timeout)).was_interrupted) {
                break;
            }
        }
        if (trials.empty()) {
            trials.push_back(
                {.verdict = Verdict::skipped, .message = reason_to_skip(registry, bench->machine(), engine)});
        }
    } catch (const SourceError& error) {
        trials.push_back({.engine = current, .verdict = Verdict::error, .message = error.what()});
    } catch (const std::exception& error) {
        trials.push_back({.engine = current,
                          .verdict = Verdict::error,
                          .message = format_diagnostic(test.location, "error", error.what())});
    }
    // Ctrl-C also reaches any compiler that the case has started.
    if (Trial& last = trials.back(); last.verdict == Verdict::error && Interrupts::any_requested()) {
        last = interrupted_trial(current);
    } else if (last.verdict == Verdict::error && reading.has_expired()) {
        last.verdict = Verdict::failed;
        last.message += fmt::format("\nstill reading after {:g} s (--timeout)", timeout);
    }
    return trials;
}

std::string explain(const Trial& trial) {
    std::string text = trial.message.empty() ? "" : trial.message + '\n';
    for (const Mismatch& mismatch : trial.mismatches) {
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
