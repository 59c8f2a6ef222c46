#include "core/error.hpp"
#include "core/files.hpp"
#include "tests/bench/section.hpp"
#include "tests/bench/table.hpp"
#include "tests/bench/timing.hpp"
#include "tests/support/echo_guest.hpp"
#include "tests/support/xvfb.hpp"

#include <csignal>
#include <fmt/core.h>
#include <nlohmann/json.hpp>
#include <thread>

namespace minuend::bench {

namespace {

constexpr std::chrono::seconds window_run_time{4};

/// Prints `>`, and then for ever changes some pixels, so that no two frames are alike.
std::string restless_guest() {
    constexpr std::int32_t start = 4 * 256;
    constexpr std::int32_t minus_one = 4 * 250;
    constexpr std::int32_t prompt = 4 * 251;
    constexpr std::int32_t zero = 4 * 252;
    std::vector<std::int32_t> words(256);
    words[2] = start;
    words[minus_one / 4] = -1;
    words[prompt / 4] = '>';
    words.insert(words.end(), {prompt, -4, start + 12});
    for (std::int32_t pixel = 0; pixel < 64; ++pixel) {
        const auto next = static_cast<std::int32_t>(4 * words.size() + 12);
        words.insert(words.end(), {minus_one, 0x5E700000 + 4 * pixel, next});
    }
    words.insert(words.end(), {zero, zero, start + 12});
    return test::image_of_words(words);
}

struct WindowRun {
    double instructions_per_second = 0;
    double instructions_per_cpu_second = 0; ///< of the machine's thread
    double cores = 0;                       ///< CPU time over wall time
    std::uint64_t resident_bytes = 0;
};

double main_thread_cpu_seconds(const test::Process& process) {
    const Bytes figures = read_file(fmt::format("/proc/{}/schedstat", process.id()), 1000);
    return std::stod(std::string(figures.begin(), figures.end())) / 1e9;
}

/// Runs `minuend run` for a fixed wall time, start-up included.
WindowRun run_for_a_while(const test::Xvfb& screen, std::vector<std::string> arguments) {
    const test::Scratch scratch;
    arguments.insert(arguments.begin(), {"run", "--report", scratch.path("report.json")});
    test::Outcome outcome;
    double late_cpu_seconds = 0;
    double machine_cpu_seconds = 0;
    const double seconds = seconds_of(
        [&] {
            test::Process process(test::minuend_command(arguments), {.environment = screen.environment()});
            std::this_thread::sleep_for(window_run_time / 2);
            const double early = process.cpu_seconds();
            std::this_thread::sleep_for(window_run_time / 2);
            late_cpu_seconds = process.cpu_seconds() - early;
            machine_cpu_seconds = main_thread_cpu_seconds(process);
            process.signal(SIGINT);
            outcome = process.wait();
        },
        Clock::wall);
    if (outcome.status != 130 || outcome.err.find("cannot open a window") != std::string::npos) {
        throw Error("the run did not go as planned: " + outcome.err);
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
    WindowRun headless;
    WindowRun windowed;
    const auto keep_best = [](WindowRun& best, const WindowRun& run) {
        best.instructions_per_second = std::max(best.instructions_per_second, run.instructions_per_second);
        best.instructions_per_cpu_second =
            std::max(best.instructions_per_cpu_second, run.instructions_per_cpu_second);
    };
    for (unsigned i = 0; i < repeats; ++i) {
        keep_best(headless, run_for_a_while(screen, headless_arguments));
        keep_best(windowed, run_for_a_while(screen, arguments));
    }
    const auto ratio = [&](double WindowRun::*rate) {
        return fmt::format("{:.0f}%", 100 * windowed.*rate / headless.*rate);
    };
    return {title, format_rate(headless.instructions_per_second),
            format_rate(windowed.instructions_per_second), ratio(&WindowRun::instructions_per_second),
            ratio(&WindowRun::instructions_per_cpu_second)};
}

void run_window(const Arguments& arguments) {
    const test::Xvfb screen;
    const test::Scratch scratch;
    print_table("Instructions a second of wall time, under Xvfb",
                {{"Guest", "Headless", "In a window", "Ratio", "By the machine thread's CPU time"},
                 compare_with_headless(screen, "Every frame differs",
                                       {scratch.write("restless", restless_guest())}, arguments.repeats),
                 compare_with_headless(screen, "The demo, on the virtual clock",
                                       {"demo", "--clock", "virtual"}, arguments.repeats)});

    const WindowRun idle = run_for_a_while(screen, {"demo"});
    print_table("The demo's menu, left alone in a window",
                {{"Measure", "Value"},
                 {"Share of one core", fmt::format("{:.1f}%", 100 * idle.cores)},
                 {"Peak resident memory", fmt::format("{} MB", idle.resident_bytes / 1'000'000)}});
}

} // namespace

Section window_section() {
    return {"window",
            "Speed in a window against headless speed, and an idle guest's CPU use. Needs Xvfb",
            {},
            run_window};
}

} // namespace minuend::bench
