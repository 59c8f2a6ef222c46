#include "core/files.hpp"
#include "tests/bench/sections/esi/contest.hpp"
#include "tests/bench/sections/esi/real_programs.hpp"
#include "tests/bench/table.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/riscv_interpreter.hpp"

#include <nlohmann/json.hpp>

namespace minuend::bench {

namespace {

/// What was measured for one program. A time is in seconds, and 0 stands for what was not measured.
struct ProgramTimes {
    double instructions = 0;
    double riscv_instructions = 0;
    double native = 0;
    double napkin = 0; ///< on the default engine, as `esi` is
    double esi = 0;
    double interp = 0;
    std::map<std::string, double> peers;
};

void keep_least(double& best, double seconds) {
    best = best == 0 ? seconds : std::min(best, seconds);
}

ProgramTimes measure_program(const RealProgram& program, const Arguments& arguments) {
    const test::Scratch scratch;
    ProgramTimer timer(program);
    ProgramTimes times;
    // The quick contestants take turns, as hosts drift. The native run is short, so its best needs more
    // tries.
    constexpr unsigned native_tries = 4;
    for (unsigned turn = 0; turn < arguments.repeats; ++turn) {
        for (unsigned i = 0; i < native_tries && program.native; ++i) {
            keep_least(times.native, timer.time("the native build", *program.native));
        }
        keep_least(times.napkin, timer.time_minuend("esi-napkin", {"--report", scratch.path("report.json")}));
        if (!program.is_variant) {
            keep_least(times.esi, timer.time_minuend("esi"));
        }
    }
    times.instructions = Json::parse(scratch.read("report.json")).at("instructions");
    if (const std::string elf = program.image + ".elf"; program.native && file_exists(elf)) {
        const test::RiscvRun run =
            test::run_riscv(read_file(elf, unlimited), read_file(program.image, unlimited));
        timer.check("its RISC-V code", run.output);
        times.riscv_instructions = static_cast<double>(run.instructions);
    }
    if (program.is_variant) {
        return times;
    }
    times.interp = timer.time_minuend("esi-napkin", {"--engine", "interp"});
    for (const std::string& name : esi_peers()) {
        if (const auto peer = arguments.peer(name)) {
            times.peers[name] = timer.time(name, {{*peer, program.image}});
        }
    }
    return times;
}

struct ProgramColumn {
    std::string heading;
    int decimals = 0;
    std::function<double(ProgramTimes&)> figure; ///< 0 for an empty cell
    bool is_ratio = false;
};

std::vector<ProgramColumn> program_columns(const Arguments& arguments) {
    const auto over = [](double a, double b) { return b == 0 ? 0 : a / b; };
    std::vector<ProgramColumn> columns{
        {"G instructions", 1, [](ProgramTimes& t) { return t.instructions / 1e9; }},
        {"For each RISC-V one", 1,
         [=](ProgramTimes& t) { return over(t.instructions, t.riscv_instructions); }, true},
        {"Native", 3, [](ProgramTimes& t) { return t.native; }},
        {"Default engine", 2, [](ProgramTimes& t) { return t.napkin; }},
        {"Default / native", 1, [=](ProgramTimes& t) { return over(t.napkin, t.native); }, true},
        {"On `esi`", 2, [](ProgramTimes& t) { return t.esi; }},
        {"`esi` / `esi-napkin`", 2, [=](ProgramTimes& t) { return over(t.esi, t.napkin); }, true},
        {"`interp`", 1, [](ProgramTimes& t) { return t.interp; }}};
    for (const std::string& name : esi_peers()) {
        if (arguments.peer(name)) {
            columns.insert(columns.end(),
                           {{name, 1, [=](ProgramTimes& t) { return t.peers[name]; }},
                            {name + " / default", 1,
                             [=](ProgramTimes& t) { return over(t.peers[name], t.napkin); }, true},
                            {name + " / `interp`", 2,
                             [=](ProgramTimes& t) { return over(t.peers[name], t.interp); }, true}});
        }
    }
    return columns;
}

void print_group(const ProgramGroup& group, const Arguments& arguments) {
    std::vector<Row> rows{{"Program"}};
    std::vector<ProgramTimes> times;
    for (const RealProgram& program : group.programs) {
        rows.push_back({program.title});
        times.push_back(measure_program(program, arguments));
    }
    rows.push_back({group.programs.size() > 1 && group.programs[1].is_variant ? "Geometric mean of the three"
                                                                              : "Geometric mean"});
    for (const ProgramColumn& column : program_columns(arguments)) {
        const auto cell = [&](double figure) {
            return figure == 0 ? "" : fmt::format("{:.{}f}", figure, column.decimals);
        };
        if (column.figure(times.front()) == 0) {
            continue;
        }
        rows.front().push_back(column.heading);
        std::vector<double> counted;
        for (std::size_t i = 0; i < times.size(); ++i) {
            rows[i + 1].push_back(cell(column.figure(times[i])));
            if (!group.programs[i].is_variant) {
                counted.push_back(column.figure(times[i]));
            }
        }
        rows.back().push_back(cell(column.is_ratio ? geometric_mean(counted) : 0));
    }
    print_table(group.title + ": seconds for whole commands, on `esi-napkin` unless said otherwise", rows);
}

void run_programs(const Arguments& arguments) {
    for (const ProgramGroup& group : real_program_groups(arguments)) {
        print_group(group, arguments);
    }
}

} // namespace

Section programs_section() {
    return {
        "programs",
        "Doom, Lua, SQLite and each ESI image, run to their ends; against native builds. Peers as for esi",
        esi_peers(), run_programs};
}

} // namespace minuend::bench
