#include "core/archive.hpp"
#include "core/error.hpp"
#include "core/files.hpp"
#include "core/numbers.hpp"
#include "machines/soup/kernel.hpp"
#include "tests/bench/section.hpp"
#include "tests/bench/table.hpp"
#include "tests/bench/timing.hpp"
#include "tests/support/paths.hpp"

#include <fmt/core.h>

namespace minuend::bench {

namespace {

constexpr std::uint64_t soup_programs = 131072;
/// Epochs from planting the replicators to the start of a taken-over workload.
constexpr std::uint64_t takeover_age = 256;

/// Whole commands are timed: start-up, loading, and a log row at the start and after every `log_every`.
struct SoupWorkload {
    std::string machine;
    std::string cubff_language;
    std::uint64_t log_every = 0;
    std::uint64_t rows = 0;
    std::string checkpoint; ///< in cubff's format; empty for a random soup

    std::uint64_t epochs() const { return log_every * (rows - 1) + 1; }
    std::uint64_t last_epoch() const { return epochs() + (checkpoint.empty() ? 0 : takeover_age); }
};

std::vector<std::string> soup_words(const std::string& machine, const std::vector<std::string>& more) {
    std::vector<std::string> words{
        test::build_path("minuend"), "soup", "-m", machine, "--headless", "--quiet"};
    words.insert(words.end(), more.begin(), more.end());
    return words;
}

ChildRun run_our_soup(const SoupWorkload& workload, std::vector<std::string> more, Clock clock,
                      unsigned repeats) {
    more.insert(more.end(), {"--epochs", std::to_string(workload.last_epoch()), "--log", "/dev/stdout",
                             "--log-every", std::to_string(workload.log_every)});
    if (!workload.checkpoint.empty()) {
        more.insert(more.end(), {"--restore", workload.checkpoint});
    }
    return run_child({.words = soup_words(workload.machine, more), .clock = clock}, repeats);
}

ChildRun run_cubff(const std::string& program, const SoupWorkload& workload, const test::Scratch& scratch) {
    std::vector<std::string> words{"env", "OMP_NUM_THREADS=1", program, "--disable_output"};
    words.insert(words.end(), {"--lang", workload.cubff_language, "--log", scratch.path("log.csv"),
                               "--print_interval", std::to_string(workload.log_every), "--max_epochs",
                               std::to_string(workload.last_epoch() - 1)});
    if (!workload.checkpoint.empty()) {
        words.insert(words.end(), {"--load", workload.checkpoint});
    }
    ChildRun run = run_child({words});
    run.output = scratch.read("log.csv");
    return run;
}

std::string make_taken_over_soup(const std::string& machine, const test::Scratch& scratch) {
    run_child({soup_words(machine, {"--plant", "replicator", "--copies", "64", "--epochs",
                                    std::to_string(takeover_age), "--dump", scratch.path("dump")})});
    Bytes file;
    Archive archive = Archive::saving(file);
    std::array<std::uint64_t, 3> header{1, soup_programs, takeover_age};
    Bytes soup = read_file(scratch.path("dump"), unlimited);
    archive(header);
    archive.raw(soup);
    write_file(scratch.path(machine + ".dat"), file);
    return scratch.path(machine + ".dat");
}

void compare_soup_kernels(const SoupWorkload& workload, const Arguments& arguments,
                          const test::Scratch& scratch) {
    RateTable table(fmt::format("{}, {}, one thread", workload.machine,
                                workload.checkpoint.empty() ? "random" : "taken over"),
                    "Epochs");
    const auto epochs = static_cast<double>(workload.epochs());
    std::string log;
    if (const auto cubff = arguments.peer("cubff")) {
        const ChildRun run = run_cubff(*cubff, workload, scratch);
        table.add_baseline("cubff", epochs, run.seconds);
        log = run.output;
    }
    for (const std::string& kernel : soup::kernel_names()) {
        if (kernel == "plain" || (kernel == "portable" && soup::kernel_names().front() != kernel)) {
            continue;
        }
        const ChildRun run =
            run_our_soup(workload, {"--threads", "1", "--kernel", kernel}, Clock::cpu, arguments.repeats);
        if (!log.empty() && run.output != log) {
            throw Error(fmt::format("the {} kernel's log differs:\n{}{}", kernel, run.output, log));
        }
        log = run.output;
        table.add(kernel, epochs, run.seconds);
    }
    table.print();
}

void compare_soup_threads(const SoupWorkload& workload, const Arguments& arguments) {
    RateTable table(fmt::format("{}, {}, by the wall clock", workload.machine,
                                workload.checkpoint.empty() ? "random" : "taken over"),
                    "Epochs");
    const ChildRun one = run_our_soup(workload, {"--threads", "1"}, Clock::wall, arguments.repeats);
    const ChildRun two = run_our_soup(workload, {"--threads", "2"}, Clock::wall, arguments.repeats);
    if (one.output != two.output) {
        throw Error("two threads give another log than one");
    }
    table.add_baseline("one thread", static_cast<double>(workload.epochs()), one.seconds);
    table.add("two threads", static_cast<double>(workload.epochs()), two.seconds);
    table.print();
}

void compare_soup_sizes(const SoupWorkload& workload, const Arguments& arguments) {
    std::vector<Row> rows{{"Programs", "Seconds", "Peak memory"}};
    for (const std::uint64_t programs : {soup_programs, 10 * soup_programs}) {
        const ChildRun run =
            run_our_soup(workload, {"--threads", "1", "--programs", std::to_string(programs)}, Clock::cpu,
                         arguments.repeats);
        rows.push_back(
            {with_commas(programs), fmt::format("{:.3f}", run.seconds), format_bytes(run.peak_memory_bytes)});
    }
    print_table(fmt::format("{}, random, {} epochs on one thread", workload.machine, workload.epochs()),
                rows);
}

void run_soup_section(const Arguments& arguments) {
    const test::Scratch scratch;
    const std::string subleq = make_taken_over_soup("subleq-cubff", scratch);
    const std::string rsubleq4 = make_taken_over_soup("rsubleq4", scratch);
    compare_soup_kernels({"subleq-cubff", "subleq", 64, 5}, arguments, scratch);
    compare_soup_kernels({"rsubleq4", "rsubleq4", 64, 3}, arguments, scratch);
    compare_soup_kernels({"subleq-cubff", "subleq", 32, 2, subleq}, arguments, scratch);
    compare_soup_kernels({"rsubleq4", "rsubleq4", 32, 2, rsubleq4}, arguments, scratch);
    compare_soup_threads({"subleq-cubff", "subleq", 64, 9}, arguments);
    compare_soup_threads({"rsubleq4", "rsubleq4", 64, 2, rsubleq4}, arguments);
    compare_soup_sizes({"subleq-cubff", "subleq", 64, 2}, arguments);
}

} // namespace

Section soup_section() {
    return {"soup",
            "Soups of 131,072 programs, random and taken over. Peer cubff: its CPU build",
            {"cubff"},
            run_soup_section};
}

} // namespace minuend::bench
