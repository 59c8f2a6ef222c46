#include "core/error.hpp"
#include "core/files.hpp"
#include "tests/bench/section.hpp"
#include "tests/bench/sections/esi/contest.hpp"
#include "tests/bench/table.hpp"
#include "tests/bench/timing.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"
#include "tests/support/riscv_interpreter.hpp"

#include <filesystem>
#include <nlohmann/json.hpp>

namespace minuend::bench {

namespace {

/// One of the programs that tests/bench/programs/Makefile builds.
struct RealProgram {
    std::string title;
    std::string name;
    std::vector<std::string> native_command;
    bool is_for_all_engines = true; ///< a variant is timed on the default engine only
};

std::vector<RealProgram> real_programs() {
    return {
        {"Doom, 500 frames", "doom-timedemo", {"doom-timedemo"}},
        {"Doom, without scaling to the screen", "doom-timedemo-noblit", {"doom-timedemo", "-noblit"}, false},
        {"Lua", "lua", {"lua", "workload.lua"}},
        {"SQLite", "sqlite", {"sqlite", "workload.sql"}}};
}

/// Times whole commands, and checks each one's output against the native build's.
class ProgramContest {
public:
    ProgramContest(const RealProgram& program, const Arguments& arguments)
        : program_(program), arguments_(arguments), folder_(std::filesystem::absolute(arguments.programs)),
          image_(fmt::format("{}/esi/{}.bootimage", folder_, program.name)) {}

    Row run() {
        // The native run is short, so its best needs more tries. It comes on both sides, as hosts drift.
        const double native_before = time_native();
        const double fastest = time_engine({}, arguments_.repeats);
        const double native = std::min(native_before, time_native());
        const double instructions = Json::parse(scratch_.read("report.json")).at("instructions");

        const test::RiscvRun riscv =
            test::run_riscv(read_file(image_ + ".elf", unlimited), read_file(image_, unlimited));
        check("its RISC-V code", riscv.output);
        Row row{program_.title,
                format_rate(instructions),
                fmt::format("{:.1f}", instructions / static_cast<double>(riscv.instructions)),
                fmt::format("{:.3f}", native),
                fmt::format("{:.2f}", fastest),
                fmt::format("{:.0f}", fastest / native)};
        const auto slower = [&](const auto& time) {
            const double seconds = program_.is_for_all_engines ? time() : 0;
            row.push_back(seconds == 0 ? "" : with_ratio(fmt::format("{:.1f}", seconds), seconds / fastest));
        };
        slower([&] { return time_engine({"--engine", "interp"}, 1); });
        for (const std::string& name : esi_peers()) {
            if (const auto peer = arguments_.peer(name)) {
                slower([&] { return time_command(name, {{*peer, image_}}, 1); });
            }
        }
        return row;
    }

private:
    double time_native() {
        ChildCommand command{.words = program_.native_command, .folder = folder_ + "/native"};
        command.words.front() = command.folder + "/" + command.words.front();
        ChildRun run = run_child(command, 2 * arguments_.repeats);
        expected_ = std::move(run.output);
        return run.seconds;
    }

    double time_engine(std::vector<std::string> flags, unsigned repeats) const {
        flags.insert(flags.begin(), {"run", image_, "-m", "esi-napkin", "--headless", "--report",
                                     scratch_.path("report.json")});
        return time_command("Minuend", {test::minuend_command(flags)}, repeats);
    }

    double time_command(const std::string& name, const ChildCommand& command, unsigned repeats) const {
        const ChildRun run = run_child(command, repeats);
        check(name, run.output);
        return run.seconds;
    }

    void check(const std::string& name, const std::string& output) const {
        if (output != expected_ || output.empty()) {
            throw Error(
                fmt::format("{}: {} and the native build give different output", program_.title, name));
        }
    }

    const RealProgram& program_;
    const Arguments& arguments_;
    std::string folder_;
    std::string image_;
    std::string expected_;
    test::Scratch scratch_;
};

void run_programs(const Arguments& arguments) {
    if (arguments.programs.empty()) {
        throw Error("the section 'programs' needs --programs FOLDER, which ./dev bench builds and gives");
    }
    std::vector<Row> rows{{"Program", "ESI instructions", "For each RISC-V one", "Native", "Default engine",
                           "Times native", "`interp`"}};
    for (const std::string& name : esi_peers()) {
        if (arguments.peer(name)) {
            rows.front().push_back(name);
        }
    }
    for (const RealProgram& program : real_programs()) {
        rows.push_back(ProgramContest(program, arguments).run());
    }
    print_table("Seconds for whole commands on `esi-napkin`; ratios are to the default engine", rows);
}

} // namespace

Section programs_section() {
    return {"programs",
            "Doom, Lua and SQLite from `minuend cc`, against their native builds. Peers as for esi",
            esi_peers(), run_programs};
}

} // namespace minuend::bench
