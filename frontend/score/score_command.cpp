#include "core/files.hpp"
#include "core/io/file_uses.hpp"
#include "core/io/input_log.hpp"
#include "core/text/printable.hpp"
#include "core/text/unicode.hpp"
#include "frontend/cli/command.hpp"
#include "frontend/cli/failures.hpp"
#include "frontend/score/scoring.hpp"
#include "frontend/terminal/status_line.hpp"
#include "machines/loader.hpp"
#include "machines/program/firmware.hpp"
#include "machines/program/warnings.hpp"
#include "machines/program_loader.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace minuend {

namespace {

using namespace sic1;

constexpr std::uint64_t max_random_sets = 100'000;

Json report_failure(const TestSet& set, const TestResult& result) {
    constexpr std::string_view causes[] = {"", "wrong_output", "halted", "out_of_cycles"};
    const TestRow whole = set.joined();
    return {{"set", set.name},          {"cause", causes[static_cast<std::size_t>(result.outcome)]},
            {"cycle", result.cycles},   {"address", result.last_address},
            {"input", whole.input},     {"values_read", result.values_read},
            {"expected", whole.output}, {"output", result.output}};
}

std::string report_score(const Puzzle& puzzle, const std::vector<TestSet>& sets, const Score& score) {
    Json report{{"puzzle", puzzle.name},
                {"solved", !score.failure},
                {"sets", sets.size()},
                {"sets_passed", score.sets_passed}};
    if (score.failure) {
        report["failure"] = report_failure(sets[score.sets_passed], *score.failure);
    } else {
        report["cycles"] = score.standard.cycles;
        report["bytes"] = score.standard.bytes;
    }
    return report.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

struct ScoreCommand {
    std::string solution;
    std::string puzzle_name;
    std::uint64_t random_sets = 20;
    std::uint64_t seed = 0;
    std::string report_path;
    bool list = false;

    int run(const Registry& registry) const {
        if (list) {
            for (const std::string& name : builtin_puzzle_names()) {
                fmt::print("{:14} {}\n", name, load_puzzle(name).task);
            }
            return exit_status::success;
        }
        if (!solution.empty()) {
            return run_solution(registry,
                                load_puzzle(puzzle_name.empty() ? name_from_solution() : puzzle_name));
        }
        refuse_if(puzzle_name.empty(), "give a SOLUTION to score, --puzzle NAME to see a puzzle, or --list");
        fmt::print("{}", explain_puzzle(load_puzzle(puzzle_name)));
        return exit_status::success;
    }

    std::string name_from_solution() const {
        std::string name = lower_case(stem_of(solution));
        refuse_if(std::ranges::count(builtin_puzzle_names(), name) == 0,
                  "no built-in puzzle is named '{}'; give --puzzle NAME or --puzzle FILE", name);
        return name;
    }

    std::string solution_path() const {
        const std::optional<Firmware> builtin =
            file_exists(solution) ? std::nullopt : find_firmware(solution, "sic1");
        // A name with an extension is the player's own file. If it is missing, a built-in solution must not
        // replace it.
        return builtin && builtin->machine == "sic1" && extension_of(solution).empty() ? builtin->path
                                                                                       : solution;
    }

    int run_solution(const Registry& registry, const Puzzle& puzzle) const {
        refuse_if(random_sets > max_random_sets, "--random takes at most {} sets", max_random_sets);
        InputLog inputs;
        std::optional<OutputFile> report;
        if (!report_path.empty()) {
            report.emplace(report_path);
        }
        const Description game = load_description(registry, game_machine);
        const Program program = load_program(registry, game, solution_path());
        show_warnings(warnings_about(registry, game, program));
        require_distinct_files(inputs.added_to(
            {{"the solution", solution}, {"--puzzle", puzzle_name}, {"--report", report_path, true}}));
        const std::vector<TestSet> sets = make_test_sets(puzzle, random_sets, seed);
        const Score score = score_solution(registry, game, program, sets, puzzle.max_cycles);
        if (report) {
            report->write(report_score(puzzle, sets, score));
            report->commit();
        }
        if (score.failure) {
            fmt::print("{}", explain_failure(puzzle, sets[score.sets_passed], *score.failure, program));
            return exit_status::check_failed;
        }
        fmt::print("{}: solved in {} cycles and {} bytes ({} test set{})\n", printable_line(puzzle.name),
                   score.standard.cycles, score.standard.bytes, sets.size(), sets.size() == 1 ? "" : "s");
        return exit_status::success;
    }
};

} // namespace

Command make_score_command() {
    const auto command = std::make_shared<ScoreCommand>();
    return {
        .name = "score",
        .summary = "Check a SIC-1 solution against a puzzle, and print its cycles and bytes",
        .examples = {"minuend score --list", "minuend score --puzzle sort",
                     "minuend score mine.sic --puzzle sort",
                     "minuend score mine.sic --puzzle pasted.yaml --report score.json"},
        .options = {{"SOLUTION", "", "SIC-1 source or an image; without it, the puzzle is shown",
                     &command->solution},
                    {"-p,--puzzle", "NAME|FILE", "The puzzle; by default, the one named as the solution is",
                     &command->puzzle_name},
                    {"--random", "N", "How many random test sets to try (default 20)", &command->random_sets},
                    {"--seed", "N", "Seed of the random test sets (default 0)", &command->seed},
                    {"--report", "FILE", "Write the result as JSON", &command->report_path},
                    {"--list", "", "List the built-in puzzles", &command->list}},
        .run = [command](const Registry& registry) { return command->run(registry); },
    };
}

} // namespace minuend
