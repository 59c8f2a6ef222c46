#include "core/error.hpp"
#include "core/files.hpp"
#include "machines/loader.hpp"
#include "machines/program_loader.hpp"
#include "tests/bench/engine_run.hpp"
#include "tests/bench/section.hpp"
#include "tests/bench/sections/esi/contest.hpp"
#include "tests/bench/table.hpp"
#include "tests/bench/timing.hpp"
#include "tests/support/paths.hpp"

#include <algorithm>
#include <cmath>

namespace minuend::bench {

namespace {

/// Brings each firmware workload to about two billion instructions, the order of a real compiled program.
constexpr int workload_repeats = 6;

struct EsiWorkload {
    std::string title;
    std::string image;
    std::vector<std::pair<std::string, ChildRun>> peers;
};

/// One workload on one machine.
struct EsiResult {
    std::string title;
    double instructions = 0;
    std::vector<double> rates; ///< the peers', then the engines'
};

/// Whole runs would take the slower engines minutes, so they are timed on the start.
std::uint64_t esi_sample(const std::string& engine) {
    return engine == "cycle" ? 5'000'000 : 400'000'000;
}

EsiWorkload prepare_esi_workload(std::string title, std::string image, const Arguments& arguments) {
    EsiWorkload workload{std::move(title), std::move(image), {}};
    for (const std::string& name : esi_peers()) {
        if (const auto peer = arguments.peer(name)) {
            workload.peers.emplace_back(name, run_child({{*peer, workload.image}}, arguments.repeats));
        }
    }
    return workload;
}

EsiResult time_esi_workload(const EsiWorkload& workload, const std::string& machine,
                            const std::vector<std::string>& engines, unsigned repeats) {
    const EngineRun whole =
        run_engine({.machine = machine, .engine = engines.front()}, workload.image, repeats);
    const std::string& output = whole.rig.host->output();
    EsiResult result{workload.title, whole.instructions(), {}};
    for (const auto& [name, run] : workload.peers) {
        if (run.output != output) {
            throw Error(fmt::format("{}: {} and {} give different output", workload.title, name, machine));
        }
        result.rates.push_back(whole.instructions() / run.seconds);
    }
    result.rates.push_back(whole.instructions() / whole.seconds);
    for (const std::string& engine : std::span(engines).subspan(1)) {
        const EngineRun run =
            run_engine({.machine = machine, .engine = engine}, workload.image, repeats, esi_sample(engine));
        const std::string& start = run.rig.host->output();
        if (run.instructions() == whole.instructions() ? start != output : !output.starts_with(start)) {
            throw Error(
                fmt::format("{}: {} and {} give different output", workload.title, engine, engines.front()));
        }
        result.rates.push_back(run.instructions() / run.seconds);
    }
    return result;
}

EsiResult geometric_mean_of(const std::vector<EsiResult>& results) {
    EsiResult mean{"Geometric mean of the above", 0, std::vector<double>(results.front().rates.size(), 1)};
    for (const EsiResult& result : results) {
        for (std::size_t column = 0; column < mean.rates.size(); ++column) {
            mean.rates[column] *= std::pow(result.rates[column], 1.0 / static_cast<double>(results.size()));
        }
    }
    return mean;
}

void print_esi_results(const std::string& machine, const Row& header, const std::vector<EsiResult>& results,
                       bool has_peer) {
    std::vector<Row> rows{header};
    for (const EsiResult& result : results) {
        Row& row = rows.emplace_back(
            Row{result.title, result.instructions > 0 ? format_rate(result.instructions) : ""});
        for (std::size_t column = 0; column < result.rates.size(); ++column) {
            const double rate = result.rates[column];
            row.push_back(has_peer && column > 0 ? with_ratio(format_rate(rate), rate / result.rates.front())
                                                 : format_rate(rate));
        }
    }
    print_table(fmt::format("Instructions a second on `{}`", machine), rows);
}

/// One machine's table.
struct EsiContest {
    std::string machine;
    std::vector<std::string> engines;
    std::vector<EsiResult> results;
};

/// A shared host's speed drifts, so each workload is timed on every machine straight after its peers.
void add_esi_workload(std::vector<EsiContest>& contests, const std::string& title, const std::string& image,
                      const Arguments& arguments) {
    const EsiWorkload workload = prepare_esi_workload(title, image, arguments);
    for (EsiContest& contest : contests) {
        if (contest.engines.empty()) {
            contest.engines = software_engines({.machine = contest.machine}, image);
        }
        contest.results.push_back(
            time_esi_workload(workload, contest.machine, contest.engines, arguments.repeats));
    }
}

void run_esi(const Arguments& arguments) {
    std::vector<EsiContest> contests;
    for (const std::string& machine : esi_machines()) {
        contests.push_back({machine});
    }
    const test::Scratch scratch;
    for (const std::string name : {"arithmetic", "bits", "memory", "drawing"}) {
        const std::string source = scratch.write(
            name + ".s", fmt::format(".equ REPEATS, {}\n.include \"bench-{}.s\"\n", workload_repeats, name));
        const Program program =
            load_program(test::registry(), load_description(test::registry(), "esi-napkin"), source);
        write_file(scratch.path(name), program.image);
        add_esi_workload(contests, name, scratch.path(name), arguments);
    }
    for (EsiContest& contest : contests) {
        contest.results.push_back(geometric_mean_of(contest.results));
    }
    for (const std::string& path : arguments.images_ending({".img", ".bin", ".bootimage"})) {
        add_esi_workload(contests, path.substr(path.rfind('/') + 1), path, arguments);
    }

    Row peers;
    std::ranges::copy_if(esi_peers(), std::back_inserter(peers),
                         [&](const std::string& name) { return arguments.peer(name).has_value(); });
    for (const EsiContest& contest : contests) {
        Row header{"Workload", "Instructions"};
        header.insert(header.end(), peers.begin(), peers.end());
        header.insert(header.end(), contest.engines.begin(), contest.engines.end());
        print_esi_results(contest.machine, header, contest.results, !peers.empty());
    }
}

} // namespace

Section esi_section() {
    return {"esi",
            "The firmware workloads, and each .img, .bin or .bootimage that halts. Peers vm_console (the "
            "original VM) and esi_vm (any other)",
            esi_peers(), run_esi};
}

} // namespace minuend::bench
