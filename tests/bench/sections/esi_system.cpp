#include "core/error.hpp"
#include "core/files.hpp"
#include "core/numbers.hpp"
#include "machines/builder.hpp"
#include "tests/bench/engine_run.hpp"
#include "tests/bench/section.hpp"
#include "tests/bench/sections/esi/contest.hpp"
#include "tests/bench/sections/esi/system_guest.hpp"
#include "tests/bench/table.hpp"
#include "tests/bench/timing.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/translating.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <memory>
#include <numeric>

namespace minuend::bench {

namespace {

/// Reading the image, then the guest's phases. The guest prints a line after each of its own.
constexpr std::array<const char*, 4> system_stages = {"Load the image", "Boot: code that runs once",
                                                      "Hot code in three tasks", "Load and run programs"};

using StageSeconds = std::array<double, system_stages.size()>;

/// When each stage ends, and what the guest prints.
struct SystemReference {
    std::array<std::uint64_t, system_stages.size()> ends{};
    std::string output;
    std::uint64_t cache_bytes = 0; ///< the most that the translator's cache held
};

SystemReference run_system_reference(const std::string& machine, const std::string& image) {
    constexpr std::uint64_t slice = 100'000;
    test::Rig rig({.machine = machine}, image);
    subleq::jit::TranslatingEngine& engine = test::use_translation(rig, {});
    const subleq::jit::Statistics& statistics = engine.statistics();
    SystemReference reference;
    for (Stop stop = Stop::limit; stop != Stop::halted;) {
        stop = rig.run(rig.machine->counters().instructions + slice);
        if (stop == Stop::fault) {
            throw Error(image + ": " + rig.machine->fault());
        }
        const std::size_t stage = std::ranges::count(rig.host->output(), '\n') + 1;
        reference.ends.at(std::min(stage, system_stages.size() - 1)) = rig.machine->counters().instructions;
    }
    reference.output = rig.host->output();
    reference.cache_bytes = statistics.peak_code_bytes;
    return reference;
}

StageSeconds time_system_engine(const test::RigOptions& options, const std::string& image,
                                const SystemReference& reference, unsigned repeats,
                                const std::string& switches = {}) {
    StageSeconds best;
    best.fill(std::numeric_limits<double>::infinity());
    for (unsigned repeat = 0; repeat < repeats; ++repeat) {
        std::unique_ptr<test::Rig> rig;
        best[0] = std::min(best[0], seconds_of([&] { rig = std::make_unique<test::Rig>(options, image); }));
        if (!switches.empty()) {
            Registry registry = builtin_registry();
            set_jit_switches(registry, switches);
            choose_engine(registry, *rig->machine, options.engine);
        }
        for (std::size_t stage = 1; stage < best.size(); ++stage) {
            best[stage] = std::min(best[stage], seconds_of([&] { rig->run(reference.ends[stage]); }));
        }
        if (rig->host->output() != reference.output) {
            throw Error(fmt::format("the engines disagree about {} on {}", image, options.machine));
        }
    }
    return best;
}

struct SystemPeer {
    std::string name;
    StageSeconds seconds{};
    std::string output;
};

/// A peer cannot be paused, so a digit on its input tells the guest after how many phases to halt.
SystemPeer time_system_peer(const std::string& name, const std::string& path, const std::string& image,
                            unsigned repeats) {
    const test::Scratch scratch;
    SystemPeer peer{name};
    double before = 0;
    for (std::size_t stage = 0; stage < system_stages.size(); ++stage) {
        const ChildRun run =
            run_child({{path, image}, scratch.write("phases", std::to_string(stage))}, repeats);
        peer.seconds[stage] = run.seconds - before;
        peer.output = run.output;
        before = run.seconds;
    }
    return peer;
}

void add_system_column(std::vector<Row>& rows, const std::string& name, const StageSeconds& seconds,
                       const StageSeconds* baseline = nullptr) {
    const auto cell = [&](double own, double other) {
        const std::string text = fmt::format("{:.3f}", own);
        return baseline == nullptr ? text : with_ratio(text, other / own);
    };
    const StageSeconds& others = baseline == nullptr ? seconds : *baseline;
    rows.front().push_back(name);
    for (std::size_t stage = 0; stage < seconds.size(); ++stage) {
        rows[stage + 1].push_back(cell(seconds[stage], others[stage]));
    }
    rows.back().push_back(
        cell(std::reduce(seconds.begin(), seconds.end()), std::reduce(others.begin(), others.end())));
}

void time_system(const std::string& machine, const std::string& image, const std::vector<SystemPeer>& peers,
                 unsigned repeats) {
    const SystemReference reference = run_system_reference(machine, image);
    std::vector<Row> rows{{"Stage", "Instructions"}, {system_stages[0], ""}};
    for (std::size_t stage = 1; stage < system_stages.size(); ++stage) {
        const std::uint64_t instructions = reference.ends[stage] - reference.ends[stage - 1];
        rows.push_back({system_stages[stage], format_rate(static_cast<double>(instructions))});
    }
    rows.push_back({"Whole", format_rate(static_cast<double>(reference.ends.back()))});

    for (const SystemPeer& peer : peers) {
        if (peer.output != reference.output) {
            throw Error(fmt::format("{}: {} and {} give different output", image, peer.name, machine));
        }
        add_system_column(rows, peer.name, peer.seconds);
    }
    const StageSeconds* baseline = peers.empty() ? nullptr : &peers.front().seconds;
    const StageSeconds interp =
        time_system_engine({.machine = machine, .engine = "interp"}, image, reference, repeats);
    add_system_column(rows, "interp", interp, baseline);
    if (std::ranges::count(software_engines({.machine = machine}, image), "jit") != 0) {
        const StageSeconds jit =
            time_system_engine({.machine = machine, .engine = "jit"}, image, reference, repeats);
        if (baseline != nullptr) {
            add_system_column(rows, "jit", jit, baseline);
        }
        add_system_column(rows, "jit, against interp", jit, &interp);
        for (const std::string switches : {"no-baseline", "no-translate"}) {
            const StageSeconds without = time_system_engine({.machine = machine, .engine = "jit"}, image,
                                                            reference, repeats, switches);
            add_system_column(rows, "jit, against " + switches, jit, &without);
        }
    }
    print_table(fmt::format("Seconds on `{}`, with at most {} in the cache of {}", machine,
                            format_bytes(reference.cache_bytes),
                            format_bytes(subleq::jit::Options().cache_bytes)),
                rows);
}

/// What translating gains depends on how often code runs, so the same guest is also run for longer.
void time_longer_run(const Arguments& arguments) {
    constexpr unsigned repeats = 10;
    const test::Scratch scratch;
    const std::string image = scratch.path("longer.img");
    write_system_guest(image, repeats);
    const ChildRun own =
        run_child({{test::build_path("minuend"), "run", image, "-m", "esi-napkin", "--headless", "-q"}},
                  arguments.repeats);
    std::vector<Row> rows{{"Run by", "Seconds"}};
    std::string figure = fmt::format("{:.3f}", own.seconds);
    for (const std::string& name : esi_peers()) {
        if (const auto path = arguments.peer(name)) {
            const ChildRun peer = run_child({{*path, image}}, arguments.repeats);
            if (peer.output != own.output) {
                throw Error(fmt::format("{} and minuend give different output", name));
            }
            figure = rows.size() == 1 ? with_ratio(figure, peer.seconds / own.seconds) : figure;
            rows.push_back({name, fmt::format("{:.3f}", peer.seconds)});
        }
    }
    rows.push_back({"minuend run", figure});
    print_table(
        fmt::format("The whole on `esi-napkin`, with all but the boot code run {} times as often", repeats),
        rows);
}

void run_esi_system(const Arguments& arguments) {
    const std::string image = test::build_path("esi-system.img");
    write_system_guest(image, 1);
    std::vector<SystemPeer> peers;
    for (const std::string& name : esi_peers()) {
        if (const auto path = arguments.peer(name)) {
            peers.push_back(time_system_peer(name, *path, image, arguments.repeats));
        }
    }
    for (const std::string& machine : esi_machines()) {
        time_system(machine, image, peers, arguments.repeats);
    }
    time_longer_run(arguments);
}

} // namespace

Section esi_system_section() {
    return {"esi_system",
            "A generated guest of 100 MB, shaped like Linux; it is left in build/esi-system.img. The peers "
            "of esi",
            esi_peers(), run_esi_system};
}

} // namespace minuend::bench
