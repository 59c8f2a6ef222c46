#include "core/error.hpp"
#include "tests/bench/engine_run.hpp"
#include "tests/bench/section.hpp"
#include "tests/bench/table.hpp"
#include "tests/bench/timing.hpp"
#include "tests/support/paths.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>
#include <random>

namespace minuend::bench {

namespace {

constexpr std::uint64_t sic1_instructions = 50'000'000;

/// No input or output, and branches that follow the data.
constexpr std::string_view mixing_loop = R"(
@mix:   subleq @a, @b, @low
        subleq @c, @a
        subleq @b, @seven
@low:   subleq @b, @c, @again
        subleq @c, @one
@again: subleq @zero, @zero, @mix
@a: .data 1, @b:2, @c:3, @one:1, @seven:7, @zero:0
)";

struct Sic1Workload {
    std::string title;
    std::string path;
    std::string input;
};

/// Values from 1 to `largest`, with a 0 after every `list_length` of them unless that is 0.
std::string random_values(std::size_t count, unsigned largest, std::size_t list_length) {
    std::minstd_rand random(1);
    std::string text;
    for (std::size_t done = 1; done <= count; ++done) {
        text += std::to_string(random() % largest + 1);
        text += list_length != 0 && done % list_length == 0 ? " 0\n" : " ";
    }
    return text;
}

void add_game_library(RateTable& table, const std::string& library, const Sic1Workload& workload,
                      const EngineRun& ours, unsigned repeats) {
    const test::Scratch scratch;
    const ChildCommand command{{"node", test::source_path("tests/bench/sections/sic1_peer.js"), library,
                                workload.path, scratch.write("input", workload.input),
                                std::to_string(ours.rig.machine->counters().instructions)}};
    Json report;
    ours.rig.machine->report(report);
    const std::string results =
        fmt::format(" {}\n{}", report["state"]["bytes_accessed"].get<int>(), ours.rig.host->output());
    const double seconds = best_of(repeats, [&] {
        const std::string output = run_child(command).output;
        if (output.substr(output.find(' ')) != results) {
            throw Error(workload.title + ": the game's library gives other results");
        }
        return std::stod(output);
    });
    table.add_baseline("the game's library", ours.instructions(), seconds);
}

void time_sic1(const Sic1Workload& workload, const Arguments& arguments) {
    RateTable table(workload.title, "Instructions");
    test::RigOptions options{.machine = "sic1-game", .input = workload.input};
    const std::vector<std::string> engines = software_engines(options, workload.path);
    for (const std::string& engine : engines) {
        options.engine = engine;
        const std::uint64_t limit = engine == "cycle" ? sic1_instructions / 20 : sic1_instructions;
        const EngineRun run = run_engine(options, workload.path, arguments.repeats, limit);
        if (const auto library = arguments.peer("sic1asm"); library && engine == engines.front()) {
            add_game_library(table, *library, workload, run, arguments.repeats);
        }
        table.add(engine, run.instructions(), run.seconds);
    }
    table.print();
}

void run_sic1(const Arguments& arguments) {
    const test::Scratch scratch;
    time_sic1({"Mixing three bytes, with no I/O", scratch.write("mix.sic", mixing_loop), ""}, arguments);
    time_sic1({"Multiplying pairs, where 1 instruction in 45 uses a port",
               test::source_path("firmware/sic1/multiply.sic"), random_values(1'000'000, 127, 0)},
              arguments);
    time_sic1({"Sorting lists of 40, which rewrites operands", test::source_path("firmware/sic1/sort.sic"),
               random_values(400'000, 99, 40)},
              arguments);
    for (const std::string& path : arguments.images_ending({".sic"})) {
        time_sic1({path, path, ""}, arguments);
    }
}

} // namespace

Section sic1_section() {
    return {"sic1",
            "SIC-1 firmware and each .sic image. Peer sic1asm: the game's library as a CommonJS file",
            {"sic1asm"},
            run_sic1};
}

} // namespace minuend::bench
