#include "core/error.hpp"
#include "core/files.hpp"
#include "core/words.hpp"
#include "tests/bench/section.hpp"
#include "tests/bench/table.hpp"
#include "tests/support/linux_guest.hpp"
#include "tests/support/xvfb.hpp"

#include <csignal>
#include <fmt/core.h>
#include <nlohmann/json.hpp>
#include <thread>

namespace minuend::bench {

namespace {

constexpr std::chrono::seconds window_run_time{4};

/// Changes 64 pixels forever, so that no two frames are equal.
constexpr std::string_view changing_guest = R"(.include "lib/macros.s"
main:   .set    pixel, 0x5E700000
    .rept 64
        inc     pixel
        .set    pixel, pixel + 4
    .endr
        jmp     main
)";

struct RunFigures {
    double instructions_per_second = 0;
    double instructions_per_cpu_second = 0; ///< of the machine's thread
    double cores = 0;                       ///< CPU time over wall time
    std::uint64_t resident_bytes = 0;
};

/// Runs `minuend run` for a fixed wall time, start-up included.
RunFigures measure_run(const test::Xvfb& screen, std::vector<std::string> arguments) {
    const test::Scratch scratch;
    arguments.insert(arguments.begin(), {"run", "--report", scratch.path("report.json")});
    const auto start = std::chrono::steady_clock::now();
    test::Process process(test::minuend_command(arguments), {.environment = screen.environment()});
    std::this_thread::sleep_for(window_run_time / 2);
    const double early_cpu_seconds = process.cpu_seconds();
    std::this_thread::sleep_for(window_run_time / 2);
    const double late_cpu_seconds = process.cpu_seconds() - early_cpu_seconds;
    const double machine_cpu_seconds = process.thread_cpu_seconds().at(1); // The first shows the window.
    process.signal(SIGINT);
    const test::Outcome outcome = process.wait();
    const double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    if (outcome.status != 130 || outcome.err.find("cannot open a window") != std::string::npos) {
        throw Error("the run failed: " + outcome.err);
    }
    const double instructions = nlohmann::json::parse(scratch.read("report.json"))["instructions"];
    return {instructions / seconds, instructions / machine_cpu_seconds,
            late_cpu_seconds / static_cast<double>((window_run_time / 2).count()),
            outcome.peak_resident_bytes};
}

Row compare_with_headless(const test::Xvfb& screen, const std::string& title,
                          const std::vector<std::string>& arguments, unsigned repeats) {
    std::vector<std::string> headless_arguments = arguments;
    headless_arguments.emplace_back("--headless");
    RunFigures headless;
    RunFigures windowed;
    const auto keep_best = [](RunFigures& best, const RunFigures& run) {
        best.instructions_per_second = std::max(best.instructions_per_second, run.instructions_per_second);
        best.instructions_per_cpu_second =
            std::max(best.instructions_per_cpu_second, run.instructions_per_cpu_second);
    };
    for (unsigned i = 0; i < repeats; ++i) {
        keep_best(headless, measure_run(screen, headless_arguments));
        keep_best(windowed, measure_run(screen, arguments));
    }
    const auto ratio = [&](double RunFigures::*rate) {
        return fmt::format("{:.0f}%", 100 * windowed.*rate / headless.*rate);
    };
    return {title, format_rate(headless.instructions_per_second),
            format_rate(windowed.instructions_per_second), ratio(&RunFigures::instructions_per_second),
            ratio(&RunFigures::instructions_per_cpu_second)};
}

/// The share of a core and of the ticks that came on time, for `esi-napkin` and `esi` on each fast engine.
Row measure_prompt(const test::Xvfb& screen, const std::string& title, const test::LinuxGuest& guest,
                   bool in_window) {
    const test::Scratch scratch;
    Row row{title};
    for (const char* machine : {"esi-napkin", "esi"}) {
        for (const char* engine : {"jit", "interp"}) {
            std::vector<std::string> arguments{scratch.write("linux.s", guest.source()),
                                               "-m",
                                               machine,
                                               "--engine",
                                               engine,
                                               "--dump",
                                               scratch.path("low"),
                                               "--range",
                                               ":0x1000"};
            if (!in_window) {
                arguments.emplace_back("--headless");
            }
            const RunFigures run = measure_run(screen, arguments);
            const Bytes low = read_file(scratch.path("low"), unlimited);
            const auto count = [&](Address at) { return static_cast<double>(load_word(&low.at(at), 4)); };
            row.push_back(
                fmt::format("{:.1f}%, {:.0f}%", 100 * run.cores,
                            100 * count(test::LinuxGuest::polls_at) / count(test::LinuxGuest::jiffies_at)));
        }
    }
    return row;
}

void print_idle_figures(const test::Xvfb& screen, const Arguments& arguments) {
    using Turns = test::LinuxGuest::Turns;
    print_table(
        "A guest like Linux at its prompt: share of one core, and ticks on time",
        {{"Idle loop", "`esi-napkin`, `jit`", "`esi-napkin`, `interp`", "`esi`, `jit`", "`esi`, `interp`"},
         measure_prompt(screen, "1,500 instructions with interrupts off, 500 on", {}, false),
         measure_prompt(screen, "The same, in a window", {.draw_at = 1}, true),
         measure_prompt(screen, "10,000 off, 100 on", {.off = 10'000, .on = 100}, false),
         measure_prompt(screen, "Every fifth turn longer", {.turns = Turns::periodic}, false),
         measure_prompt(screen, "Branching on each bit of its counter", {.turns = Turns::by_counter_bits},
                        false)});

    const test::Scratch scratch;
    std::vector<std::string> guests = arguments.images_ending({".bootimage"});
    guests.push_back(scratch.write("polling-35-times-a-second.s",
                                   test::clock_polling_source(1'000'000, 28'571, 1'000'000)));
    std::vector<Row> rows{{"Guest", "Headless", "In a window"}};
    for (const std::string& guest : guests) {
        const auto share = [&](const char* flag, const char* value) {
            return fmt::format("{:.1f}%", 100 * measure_run(screen, {guest, flag, value}).cores);
        };
        rows.push_back({stem_of(guest), share("--headless", "-q"), share("--input-mode", "keys")});
    }
    print_table("Guests that wait for the clock: share of one core", rows);
}

void run_window(const Arguments& arguments) {
    const test::Xvfb screen;
    const test::Scratch scratch;
    print_table("Instructions a second of wall time, under Xvfb",
                {{"Guest", "Headless", "In a window", "Ratio", "By the machine thread's CPU time"},
                 compare_with_headless(screen, "Every frame differs",
                                       {scratch.write("changing.s", changing_guest)}, arguments.repeats),
                 compare_with_headless(screen, "The demo, on the virtual clock",
                                       {"demo", "--clock", "virtual"}, arguments.repeats)});

    const RunFigures idle = measure_run(screen, {"demo"});
    print_table("The demo's menu, left alone in a window",
                {{"Measure", "Value"},
                 {"Share of one core", fmt::format("{:.1f}%", 100 * idle.cores)},
                 {"Peak resident memory", fmt::format("{} MB", idle.resident_bytes / 1'000'000)}});
    print_idle_figures(screen, arguments);
}

} // namespace

Section window_section() {
    return {"window",
            "Speed in a window against headless speed, and idle guests' CPU use; an image is a game's "
            ".bootimage. Needs Xvfb",
            {},
            run_window};
}

} // namespace minuend::bench
