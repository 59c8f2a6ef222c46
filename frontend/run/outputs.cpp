#include "frontend/run/outputs.hpp"

#include "core/error.hpp"
#include "core/numbers.hpp"
#include "core/picture.hpp"

#include <filesystem>
#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace minuend {

namespace {

/// Either end may be left out.
std::pair<std::uint64_t, std::uint64_t> parse_range(std::string_view text, std::uint64_t size) {
    const std::size_t colon = text.find(':');
    try {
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
    } catch (const Error& error) {
        throw Error(fmt::format("--range: {}", error.what()));
    }
}

/// Tries the path out and leaves nothing behind, not even if the run is killed. Opening a pipe twice
/// would tell its reader that the data had ended.
void check_writable(const std::string& path) {
    std::error_code ignored;
    if (!path.empty() && !std::filesystem::is_fifo(path, ignored)) {
        const OutputFile trial(path);
    }
}

bool is_same_regular_file(const std::string& one, const std::string& other) {
    namespace fs = std::filesystem;
    std::error_code ignored;
    if (one.empty() || other.empty() || one.starts_with("/dev/") || fs::is_other(one, ignored)) {
        return false;
    }
    const fs::path place = fs::weakly_canonical(fs::absolute(one, ignored), ignored);
    return !place.empty() && place == fs::weakly_canonical(fs::absolute(other, ignored), ignored);
}

} // namespace

Outputs::Outputs(OutputOptions options, Session& session) : options_(std::move(options)), session_(session) {
    const Machine& machine = session.machine();
    if (!options_.range.empty()) {
        if (options_.dump.empty()) {
            throw Error("--range needs --dump");
        }
        std::tie(dump_start_, dump_end_) = parse_range(options_.range, machine.dump_size());
    }
    if (!options_.trace_level.empty() && options_.trace.empty()) {
        throw Error("--trace-level needs --trace");
    }
    if (!options_.screenshot.empty() && machine.display() == nullptr) {
        throw Error(fmt::format("--screenshot: {} has no screen", machine.description().name));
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
    // A failure waits for the end of the slice, so that the machine is not left in mid-instruction.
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
    std::string failures;
    const auto attempt = [&](bool wanted, const std::function<void()>& write_one) {
        try {
            if (wanted) {
                write_one();
            }
        } catch (const Error& error) {
            failures += fmt::format("{}{}", failures.empty() ? "" : "; ", error.what());
        }
    };
    attempt(true, [&] { session_.finish(ending.stop); });
    attempt(!options_.save.empty(), [&] { write_file(options_.save, encode_snapshot(session_.snapshot())); });
    attempt(trace_.has_value(), [&] { trace_->commit(); });
    attempt(!options_.screenshot.empty(), [&] { write_screenshot(); });
    attempt(!options_.dump.empty(), [&] { write_dump(); });
    attempt(!options_.report.empty(), [&] { write_report(ending); });
    if (!failures.empty()) {
        throw Error(failures);
    }
}

void Outputs::write_report(const Ending& ending) const {
    const Machine& machine = session_.machine();
    const bool halted = ending.name() == name_of(Stop::halted);
    Json report = {{"machine", machine.description().name},
                   {"engine", machine.engine_name()},
                   {"stop", ending.name()},
                   {"exit_code", halted ? machine.exit_code() : ending.exit_status(machine)},
                   {"instructions", machine.counters().instructions},
                   {"cycles", machine.counters().cycles},
                   {"pc", nullptr},
                   {"state", Json::object()}};
    machine.report(report);
    if (ending.name() == name_of(Stop::fault)) {
        report["fault"] = machine.fault();
    }
    write_file(options_.report, report.dump(2, ' ', false, Json::error_handler_t::replace) + "\n");
}

void Outputs::write_dump() const {
    const Machine& machine = session_.machine();
    OutputFile file(options_.dump);
    machine.dump(dump_start_, std::min(dump_end_.value_or(unlimited), machine.dump_size()),
                 [&](std::span<const std::uint8_t> bytes) { file.write(bytes); });
    file.commit();
}

void Outputs::write_screenshot() const {
    Picture picture;
    session_.machine().display()->draw(picture);
    write_file(options_.screenshot, encode_png(picture));
}

void check_distinct_files(const MachineOptions& machine, const HostOptions& host,
                          const OutputOptions& outputs, std::vector<FileUse> others) {
    std::vector<FileUse> uses = {{"the program", machine.program},
                                 {"-m", machine.machine},
                                 {"--symbols", machine.symbols},
                                 {"--restore", machine.restore},
                                 {"--input", host.input},
                                 {"--replay", host.replay},
                                 {"--report", outputs.report, true},
                                 {"--dump", outputs.dump, true},
                                 {"--screenshot", outputs.screenshot, true},
                                 {"--trace", outputs.trace, true},
                                 {"--save", outputs.save, true},
                                 {"--record", host.record, true}};
    std::ranges::move(others, std::back_inserter(uses));
    std::erase_if(uses, [](const FileUse& use) { return !use.is_written && !file_exists(use.path); });
    for (auto later = uses.begin(); later != uses.end(); ++later) {
        for (const FileUse& earlier : std::span(uses.begin(), later)) {
            const bool saves_progress = earlier.flag == "--restore" && later->flag == "--save";
            if ((earlier.is_written || later->is_written) && !saves_progress &&
                is_same_regular_file(earlier.path, later->path)) {
                throw Error(
                    fmt::format("{} and {} are the same file, '{}'", earlier.flag, later->flag, later->path));
            }
        }
    }
}

} // namespace minuend
