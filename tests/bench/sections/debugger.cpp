#include "frontend/debugger/core/debugger.hpp"

#include "core/error.hpp"
#include "core/numbers.hpp"
#include "tests/bench/engine_run.hpp"
#include "tests/bench/section.hpp"
#include "tests/bench/table.hpp"
#include "tests/bench/timing.hpp"
#include "tests/support/paths.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend::bench {

namespace {

constexpr std::uint64_t debugged_instructions = 1'000'000'000;
/// How long a step back takes depends on how long ago the last checkpoint was, so many places are tried.
constexpr int reverse_step_places = 10;
constexpr std::uint64_t between_places = 17'000'000;
constexpr std::uint64_t checked_instructions = 100'000'000;

double seconds_to_complete(debug::Debugger& debugger, const std::function<void()>& start) {
    return seconds_of([&] {
        start();
        while (debugger.is_active()) {
            debugger.advance();
        }
    });
}

std::string in_milliseconds(double seconds) {
    return fmt::format("{:.1f} ms", seconds * 1000);
}

void time_reverse_steps(debug::Debugger& debugger, const std::string& title) {
    std::vector<double> firsts;
    std::vector<double> seconds;
    for (int place = 0; place < reverse_step_places; ++place) {
        const std::uint64_t from = debugger.history().now();
        firsts.push_back(seconds_to_complete(debugger, [&] { debugger.step_back(1); }));
        seconds.push_back(seconds_to_complete(debugger, [&] { debugger.step_back(1); }));
        if (debugger.history().now() != from - 2) {
            throw Error(title + ": two steps back did not go back by two");
        }
        seconds_to_complete(debugger, [&] { debugger.run(between_places); });
    }
    const auto row = [](const std::string& name, std::vector<double> times) {
        std::ranges::sort(times);
        return Row{name, in_milliseconds(times[times.size() / 2]), in_milliseconds(times.back())};
    };
    const debug::History& history = debugger.history();
    print_table(
        fmt::format("{}: going back after a billion instructions ({} checkpoints in {})", title,
                    history.checkpoint_count(), format_bytes(history.bytes())),
        {{"Command", "Median", "Slowest"}, row("reverse-step", firsts), row("and the next", seconds)});
}

void time_debugging(const std::string& title, const test::RigOptions& options, const std::string& path,
                    const Arguments& arguments) {
    const EngineRun alone = run_engine(options, path, arguments.repeats, debugged_instructions);
    if (alone.rig.machine->counters().instructions != debugged_instructions) {
        throw Error(title + " ends before a billion instructions");
    }
    test::Rig rig(options, path);
    debug::Debugger debugger(debug::make_inspector(*rig.machine), {}, [](std::string_view /*text*/) {});
    const double running = seconds_to_complete(debugger, [&] { debugger.run(debugged_instructions); });
    if (rig.state() != alone.rig.state()) {
        throw Error(title + " ends in another state under the debugger");
    }
    time_reverse_steps(debugger, title);

    debugger.breakpoints().add({.place = debug::CodeLocation{0x5000'0004}});
    const std::uint64_t from = debugger.history().now();
    const double checking = seconds_to_complete(debugger, [&] { debugger.run(checked_instructions); });

    RateTable table(title + ": running", "Instructions");
    table.add_baseline("no debugger", alone.instructions(), alone.seconds);
    table.add("continue, keeping history", alone.instructions(), running);
    table.add("continue, with a breakpoint", static_cast<double>(debugger.history().now() - from), checking);
    table.print();
}

void run_debugger(const Arguments& arguments) {
    const test::Scratch scratch;
    for (const std::string name : {"bench-arithmetic.s", "bench-drawing.s"}) {
        const std::string endless =
            fmt::format(".equ ROUNDS, 1000000\n.include \"builtin:firmware/esi/{}\"\n", name);
        time_debugging(name, {}, scratch.write("endless.s", endless), arguments);
    }
    for (const std::string& image : arguments.images_ending({".img", ".bin", ".bootimage"})) {
        time_debugging(image, {.machine = "esi-napkin"}, image, arguments);
    }
}

} // namespace

Section debugger_section() {
    return {"debugger",
            "A step back, a billion instructions into an ESI run. Also on each .img, .bin or .bootimage",
            {},
            run_debugger};
}

} // namespace minuend::bench
