#include "core/error.hpp"
#include "core/files.hpp"
#include "tests/bench/engine_run.hpp"
#include "tests/bench/section.hpp"
#include "tests/bench/table.hpp"
#include "tests/bench/timing.hpp"
#include "tests/support/paths.hpp"

#include <fmt/core.h>

namespace minuend::bench {

namespace {

/// What the slower engines are timed on, since eForth's whole run would take them minutes.
constexpr std::uint64_t interp_sample = 500'000'000;
constexpr std::uint64_t cycle_sample = 10'000'000;

struct ClassicWorkload {
    std::string title;
    std::string path;
    std::string input_path = "/dev/null";
    bool with_peers = false;
};

void add_classic_peers(RateTable& table, const ClassicWorkload& workload, const EngineRun& ours,
                       const Arguments& arguments) {
    for (const std::string name : {"howerj", "jserv"}) {
        if (const auto peer = arguments.peer(name)) {
            // One of them exits with status 255 from a normal halt, so only the output is judged.
            const ChildRun run = run_child(
                {.words = {*peer, workload.path}, .input_path = workload.input_path, .must_succeed = false},
                arguments.repeats);
            if (run.output != ours.rig.host->output()) {
                throw Error(workload.title + ": " + name + " gives other output");
            }
            table.add_baseline(name, ours.instructions(), run.seconds);
        }
    }
}

void time_classic(const ClassicWorkload& workload, const Arguments& arguments) {
    const Bytes input = read_file(workload.input_path, SourceText::max_bytes);
    test::RigOptions options{.machine = "subleq16", .input = {input.begin(), input.end()}};
    RateTable table(workload.title, "Instructions");
    const std::vector<std::string> engines = software_engines(options, workload.path);
    for (const std::string& engine : engines) {
        options.engine = engine;
        const bool is_default = engine == engines.front();
        const std::uint64_t sample = engine == "cycle" ? cycle_sample : interp_sample;
        const EngineRun run =
            run_engine(options, workload.path, arguments.repeats, is_default ? unlimited : sample);
        if (is_default && workload.with_peers) {
            add_classic_peers(table, workload, run, arguments);
        }
        const bool is_sample = !is_default && run.rig.machine->counters().instructions == sample;
        table.add(is_sample ? engine + ", the first " + format_rate(run.instructions()) : engine,
                  run.instructions(), run.seconds);
    }
    table.print();
}

void run_subleq16(const Arguments& arguments) {
    const test::Scratch scratch;
    std::string limits;
    for (int count = 0; count < 100; ++count) {
        limits += "30000\n";
    }
    time_classic({"The primes below 30,000, a hundred times", test::source_path("firmware/subleq16/primes.s"),
                  scratch.write("input", limits)},
                 arguments);
    for (const std::string& image : arguments.images_ending({".dec"})) {
        const std::vector<std::string> inputs = arguments.images_ending({".fth"});
        if (inputs.empty()) {
            time_classic({.title = image, .path = image, .with_peers = true}, arguments);
        }
        for (const std::string& input : inputs) {
            time_classic({fmt::format("{} reading {}", image, input), image, input, true}, arguments);
        }
    }
}

} // namespace

Section subleq16_section() {
    return {"subleq16",
            "Each .dec image, with each .fth image as its input. Peers howerj and jserv: those projects' VMs",
            {"howerj", "jserv"},
            run_subleq16};
}

} // namespace minuend::bench
