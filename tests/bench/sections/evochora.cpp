#include "core/error.hpp"
#include "core/numbers.hpp"
#include "machines/evochora/simulation.hpp"
#include "tests/bench/engine_run.hpp"
#include "tests/bench/section.hpp"
#include "tests/bench/table.hpp"
#include "tests/bench/timing.hpp"
#include "tests/support/paths.hpp"

#include <fmt/core.h>
#include <sstream>

namespace minuend::bench {

namespace {

constexpr std::uint64_t world_side = 1000;
constexpr std::uint64_t crowd = 1000;
constexpr std::uint64_t crowd_ticks = 20'000;
constexpr std::uint64_t life_instructions = 20'000'000;

constexpr std::string_view counting_loop =
    "SETI %DR0 DATA:0\nSETI %DR1 DATA:1\nagain:\nADDI %DR0 DATA:3\nANDI %DR0 DATA:255\n"
    "PUSH %DR0\nSCNI %DR2 1|1\nPOP %DR1\nLTI %DR1 DATA:9\nNOT %DR1\nJMPI again\n";

/// The same number of instructions in all, however many organisms share them.
EngineRun run_crowd(const std::string& path, const std::string& engine, std::uint64_t organisms,
                    unsigned repeats) {
    const std::vector<std::string> overrides{fmt::format("devices.world.shape=[{0}, {0}]", world_side),
                                             fmt::format("cpu.copies={}", organisms),
                                             "cpu.initial_energy=2_000_000_000", "cpu.payload_bits=12"};
    return run_engine({.machine = "evochora", .overrides = overrides, .engine = engine}, path, repeats,
                      crowd * crowd_ticks);
}

/// The peer times its own ticks, so that neither the start nor the warming up of its JVM counts.
void add_original(RateTable& table, const std::string& peer, const std::string& path, const EngineRun& ours) {
    std::istringstream answer(run_child({{peer, path, std::to_string(crowd), std::to_string(world_side),
                                          std::to_string(crowd_ticks)}})
                                  .output);
    double instructions = 0;
    double seconds = 0;
    std::string first;
    std::string second;
    answer >> instructions >> seconds >> first >> second;
    const auto& simulation = dynamic_cast<const evochora::Simulation&>(*ours.rig.machine);
    const evochora::Values& registers = simulation.population().listed().front()->registers;
    if (registers.text(0) != "DATA:" + first || registers.text(1) != "DATA:" + second) {
        throw Error("the original Evochora ends with other registers");
    }
    table.add_baseline("the original", instructions, seconds);
}

void time_crowd(const std::string& title, const std::string& path, const Arguments& arguments) {
    RateTable table(fmt::format("{}, in a {}x{} world", title, world_side, world_side), "Instructions");
    const EngineRun ours = run_crowd(path, "interp", crowd, arguments.repeats);
    if (const auto peer = arguments.peer("evochora")) {
        add_original(table, *peer, path, ours);
    }
    table.add(fmt::format("interp, {} organisms", with_commas(crowd)), ours.instructions(), ours.seconds);
    for (const auto& [engine, organisms] :
         {std::pair{"interp", crowd / 10}, {"interp", crowd * 10}, {"cycle", crowd}}) {
        const EngineRun run = run_crowd(path, engine, organisms, arguments.repeats);
        table.add(fmt::format("{}, {} organisms", engine, with_commas(organisms)), run.instructions(),
                  run.seconds);
    }
    table.print();
}

void run_evochora(const Arguments& arguments) {
    const std::vector<std::string> programs = arguments.images_ending({".evo"});
    for (const std::string& path : programs) {
        time_crowd(path, path, arguments);
    }
    if (programs.empty()) {
        const test::Scratch scratch;
        time_crowd("A counting loop", scratch.write("count.evo", counting_loop), arguments);
    }
    RateTable table("The ancestor and its descendants, sunlight included", "Instructions");
    const EngineRun life =
        run_engine({.machine = "evochora-life", .seed = 1},
                   test::source_path("firmware/evochora/ancestor.evo"), arguments.repeats, life_instructions);
    table.add("interp", life.instructions(), life.seconds);
    table.print();
}

} // namespace

Section evochora_section() {
    return {"evochora",
            "Crowds that run each .evo image. Peer evochora: a driver of the original's core, called with "
            "SOURCE ORGANISMS SIDE TICKS, "
            "that prints the instructions and CPU seconds of its best stretch and the first organism's DR0 "
            "and DR1",
            {"evochora"},
            run_evochora};
}

} // namespace minuend::bench
