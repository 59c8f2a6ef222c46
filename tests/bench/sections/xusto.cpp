#include "core/error.hpp"
#include "tests/bench/engine_run.hpp"
#include "tests/bench/section.hpp"
#include "tests/bench/table.hpp"
#include "tests/bench/timing.hpp"
#include "tests/support/paths.hpp"

#include <fmt/core.h>

namespace minuend::bench {

namespace {

constexpr std::uint64_t xusto_cycle_sample = 20'000'000;

// Each counts down from 2^22. Their working rows have no blanks.
constexpr std::string_view dense_loop = "01f7+L>SD3*7+rD5Rr1fL1-&S1-D!v\n"
                                        "      ^                      TP[H\n";
constexpr std::string_view rewriting_loop = "01f7+L>D7&68*+0f5+mS0+S1-D!v\n"
                                            "      ^                    TP[H\n";

void time_xusto(const std::string& title, const std::string& path, const Arguments& arguments) {
    RateTable table(title, "Steps");
    const EngineRun fast = run_engine({.machine = "xusto"}, path, arguments.repeats);
    if (const auto peer = arguments.peer("xusto")) {
        const ChildRun original = run_child({{*peer, path}}, arguments.repeats);
        if (original.output != fast.rig.host->output()) {
            throw Error(title + ": the original gives other output");
        }
        table.add_baseline("the original", fast.instructions(), original.seconds);
    }
    table.add("interp", fast.instructions(), fast.seconds);
    const EngineRun plain =
        run_engine({.machine = "xusto", .engine = "cycle"}, path, arguments.repeats, xusto_cycle_sample);
    table.add(fmt::format("cycle, the first {}", format_rate(plain.instructions())), plain.instructions(),
              plain.seconds);
    table.print();
}

void run_xusto(const Arguments& arguments) {
    const test::Scratch scratch;
    time_xusto("A dense arithmetic loop", scratch.write("dense.xs2", dense_loop), arguments);
    time_xusto("A loop that rewrites one of its own cells on each pass",
               scratch.write("rewriting.xs2", rewriting_loop), arguments);
    for (const std::string& path : arguments.images_ending({".xs2"})) {
        time_xusto(path, path, arguments);
    }
}

} // namespace

Section xusto_section() {
    return {"xusto",
            "Two loops and each .xs2 image. Peer xusto: the original, built without its sleep at each step",
            {"xusto"},
            run_xusto};
}

} // namespace minuend::bench
