#include "core/error.hpp"
#include "tests/bench/engine_run.hpp"
#include "tests/bench/section.hpp"
#include "tests/bench/table.hpp"
#include "tests/support/paths.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <limits>

namespace minuend::bench {

namespace {

struct MapVariant {
    std::string name;
    std::vector<std::string> overrides;
};

struct MapWorkload {
    std::string title;
    test::RigOptions options;
    std::string path;
    std::uint64_t instructions;
};

/// The stack is at the end of the last RAM, so these workloads use every memory of each map.
const std::vector<MapVariant> esi_maps = {
    {"A far clock", {"devices.far={type: clock, at: 0x40000000}"}},
    {"A screen larger than RAM", {"devices.ram.size=1536KiB"}},
    {"A larger second RAM",
     {"devices.ram.size=64MiB", "devices.second={type: ram, at: 0x20000000, size: 1GiB}"}},
    {"...with wait states",
     {"devices.ram.size=64MiB", "devices.second={type: ram, at: 0x20000000, size: 1GiB, wait_states: 2}"}},
};

const std::vector<MapVariant> classic_maps = {
    {"A far clock", {"devices.near={type: clock, at: 0xF00}", "devices.far={type: clock, at: 0xFF00}"}},
    {"A screen larger than RAM",
     {"devices.ram.size=0x7F00", "devices.screen={type: framebuffer, at: 0x7F00, width: 256, height: 128}"}},
    {"A larger second RAM",
     {"devices.ram.size=0x4000", "devices.second={type: ram, at: 0x4000, size: 0xB000}"}},
    {"...with wait states",
     {"devices.ram.size=0x4000", "devices.second={type: ram, at: 0x4000, size: 0xB000, wait_states: 2}"}},
};

/// The maps take turns, so that a change in the host's speed affects them alike.
Row compare_maps(const MapWorkload& work, std::vector<MapVariant> maps, unsigned repeats) {
    maps.insert(maps.begin(), MapVariant{});
    std::vector<double> best(maps.size(), std::numeric_limits<double>::infinity());
    std::optional<std::string> expected;
    for (std::size_t turn = 0; turn < repeats * maps.size(); ++turn) {
        const std::size_t index = turn % maps.size();
        test::RigOptions options = work.options;
        options.overrides.insert(options.overrides.end(), maps[index].overrides.begin(),
                                 maps[index].overrides.end());
        const EngineRun run = run_engine(options, work.path, 1, work.instructions);
        best[index] = std::min(best[index], 1e9 * run.seconds / run.instructions());
        expected = expected.value_or(run.rig.host->output());
        if (run.rig.host->output() != expected) {
            throw Error(
                fmt::format("{} prints something else on the map '{}'", work.title, maps[index].name));
        }
    }
    Row row{fmt::format("{}, `{}`", work.title, work.options.engine), fmt::format("{:.2f} ns", best[0])};
    for (const double nanoseconds : std::span(best).subspan(1)) {
        row.push_back(fmt::format("{:.2f}", nanoseconds / best[0]));
    }
    return row;
}

void run_memory_maps(const Arguments& arguments) {
    std::vector<Row> rows{{"Workload", "One RAM"}};
    for (const MapVariant& map : esi_maps) {
        rows[0].push_back(map.name);
    }
    std::string limits;
    for (int i = 0; i < 100; ++i) {
        limits += "30000\n";
    }
    const std::string primes = test::source_path("firmware/subleq16/primes.s");
    for (const std::string& engine : test::library_engines()) {
        if (engine == "cycle") {
            continue;
        }
        for (const std::string name : {"memory", "drawing"}) {
            const MapWorkload work{"ESI " + name,
                                   {.machine = "esi-napkin", .engine = engine},
                                   test::source_path("firmware/esi/bench-" + name + ".s"),
                                   engine == "jit" ? unlimited : 300'000'000};
            rows.push_back(compare_maps(work, esi_maps, arguments.repeats));
        }
        rows.push_back(compare_maps({"16-bit sieve", {"subleq16", {}, engine, limits}, primes, unlimited},
                                    classic_maps, arguments.repeats));
    }
    const test::RigOptions wide{"subleq16", {"cpu.word_bits=64"}, "interp", limits};
    rows.push_back(compare_maps({"64-bit sieve", wide, primes, unlimited}, classic_maps, arguments.repeats));
    print_table("Time for an instruction, and its ratio on other memory maps", rows);
}

} // namespace

Section memory_maps_section() {
    return {
        "memory_maps", "The same workloads with several memories, or devices far apart", {}, run_memory_maps};
}

} // namespace minuend::bench
