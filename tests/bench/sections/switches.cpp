#include "machines/subleq/jit/options.hpp"
#include "tests/bench/sections/esi/real_programs.hpp"
#include "tests/bench/table.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend::bench {

namespace {

/// For each list of switches, the program's time as a multiple of its time with none.
std::vector<double> slowdowns_of(const RealProgram& program, const std::vector<std::string>& lists,
                                 unsigned repeats) {
    ProgramTimer timer(program);
    const auto time = [&](const std::string& list) { return timer.time_minuend("esi-napkin", {}, list); };
    double usual = time("on");
    std::vector<double> times(lists.size());
    for (unsigned turn = 0; turn < repeats; ++turn) {
        for (std::size_t i = 0; i < lists.size(); ++i) {
            // A much slower run is not repeated, since noise hardly matters to it.
            if (times[i] < 3 * usual) {
                const double seconds = time(lists[i]);
                times[i] = turn == 0 ? seconds : std::min(times[i], seconds);
            }
        }
        usual = std::min(usual, time("on"));
    }
    for (double& seconds : times) {
        seconds /= usual;
    }
    return times;
}

void run_switches(const Arguments& arguments) {
    std::vector<std::string> lists;
    std::vector<Row> rows{{"Switch"}};
    for (const std::string_view name : subleq::jit::optimisation_switches()) {
        if (name != "translate") { // It turns off the whole JIT.
            lists.push_back(fmt::format("no-{}", name));
            rows.push_back({"`" + lists.back() + "`"});
        }
    }
    for (const ProgramGroup& group : real_program_groups(arguments)) {
        std::vector<std::vector<double>> by_switch(lists.size());
        for (const RealProgram& program : group.programs) {
            if (program.is_variant) {
                continue;
            }
            rows.front().push_back(program.title);
            const std::vector<double> slowdowns = slowdowns_of(program, lists, arguments.repeats);
            for (std::size_t i = 0; i < lists.size(); ++i) {
                rows[i + 1].push_back(fmt::format("{:.2f}", slowdowns[i]));
                by_switch[i].push_back(slowdowns[i]);
            }
        }
        rows.front().push_back(group.title + ", geometric mean");
        for (std::size_t i = 0; i < lists.size(); ++i) {
            rows[i + 1].push_back(fmt::format("{:.2f}", geometric_mean(by_switch[i])));
        }
    }
    print_table("Time with one optimisation off, as a multiple of the usual; default engine, `esi-napkin`",
                rows);
}

} // namespace

Section switches_section() {
    return {
        "switches", "What each switch of MINUEND_JIT is worth on the images of `programs`", {}, run_switches};
}

} // namespace minuend::bench
