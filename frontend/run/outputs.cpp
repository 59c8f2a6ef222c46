#include "frontend/run/outputs.hpp"

#include "core/error.hpp"
#include "core/numbers.hpp"
#include "frontend/cli/failures.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace minuend {

namespace {

/// Parses START:END, where either may be left out.
std::pair<std::uint64_t, std::uint64_t> parse_range(std::string_view text, std::uint64_t size) {
    const std::size_t colon = text.find(':');
    if (colon == text.npos) {
        throw Error(fmt::format("expected START:END, not '{}'", text));
    }
    const std::uint64_t start = colon == 0 ? 0 : parse_unsigned(text.substr(0, colon));
    const std::uint64_t end = colon + 1 == text.size() ? size : parse_unsigned(text.substr(colon + 1));
    if (start > size || end > size) {
        throw Error(fmt::format("'{}' reaches past the end of memory, which is at {:#x}", text, size));
    }
    if (start > end) {
        throw Error(fmt::format("'{}' ends before it starts", text));
    }
    return {start, end};
}

} // namespace

Outputs::Outputs(OutputOptions options, Session& session) : options_(std::move(options)), session_(session) {
    const Machine& machine = session.machine();
    if (!options_.range.empty()) {
        if (options_.dump.empty()) {
            throw Error("--range needs --dump");
        }
        std::tie(dump_start_, dump_end_) =
            for_flag("--range", [&] { return parse_range(options_.range, machine.dump_size()); });
    }
    if (!options_.trace_level.empty() && options_.trace.empty()) {
        throw Error("--trace-level needs --trace");
    }
    if (!options_.screenshot.empty() && machine.display() == nullptr) {
        throw Error(fmt::format("--screenshot: {} has no screen", machine.description().name));
    }
    if (!options_.audio.empty()) {
        if (session.audio().card() == nullptr) {
            throw Error(fmt::format("--audio: {} has no sound device", machine.description().name));
        }
        session.audio().write_to(options_.audio);
    }
    for (const std::string& path : {options_.report, options_.dump, options_.screenshot, options_.save}) {
        check_writable(path);
    }
    if (!options_.trace.empty()) {
        trace_.emplace(options_.trace);
    }
}

Stop Outputs::advance(const Limits& limits) {
    if (!trace_) {
        return session_.machine().run(limits);
    }
    const TraceLevel level =
        options_.trace_level == "transfers" ? TraceLevel::transfers : TraceLevel::instructions;
    // A write error is thrown after the slice, so that the machine is not left in mid-instruction.
    std::exception_ptr failure;
    const Stop stop = session_.machine().run_traced(limits, level, [&](std::string_view lines) {
        try {
            if (trace_) {
                trace_->write(lines);
            }
        } catch (const Error&) {
            failure = std::current_exception();
            trace_.reset();
        }
    });
    if (failure) {
        std::rethrow_exception(failure);
    }
    return stop;
}

void Outputs::write(const Ending& ending) {
    Machine& machine = session_.machine();
    Failures failures;
    const auto attempt = [&](const std::string& path, const std::function<void()>& write_one) {
        if (!path.empty()) {
            failures.attempt(write_one);
        }
    };
    failures.attempt([&] { session_.finish(ending.stop); });
    attempt(options_.save, [&] {
        write_saved_run(options_.save, session_.metadata(), machine, session_.boot().image_checksum);
    });
    if (trace_) {
        failures.attempt([&] { trace_->commit(); });
    }
    attempt(options_.audio, [&] { session_.audio().commit(); });
    attempt(options_.screenshot, [&] { write_file(options_.screenshot, encode_png(session_.screenshot())); });
    attempt(options_.dump, [&] {
        OutputFile file(options_.dump);
        machine.dump(dump_start_, std::min(dump_end_, machine.dump_size()),
                     [&](std::span<const std::uint8_t> bytes) { file.write(bytes); });
        file.commit();
    });
    attempt(options_.report, [&] { write_report(ending); });
    failures.check();
}

void Outputs::write_report(const Ending& ending) const {
    const Machine& machine = session_.machine();
    Json report = {{"machine", machine.description().name},
                   {"engine", machine.engine_name()},
                   {"stop", ending.name()},
                   {"exit_code", ending.is(Stop::halted) ? machine.exit_code() : ending.exit_status(machine)},
                   {"instructions", machine.counters().instructions},
                   {"cycles", machine.counters().cycles},
                   {"pc", nullptr},
                   {"state", Json::object()}};
    machine.report(report);
    if (ending.is(Stop::fault)) {
        report["fault"] = machine.fault();
    }
    write_file(options_.report, report.dump(2, ' ', false, Json::error_handler_t::replace) + "\n");
}

} // namespace minuend
