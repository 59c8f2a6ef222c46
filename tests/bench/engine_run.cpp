#include "tests/bench/engine_run.hpp"

#include "core/error.hpp"
#include "machines/builder.hpp"
#include "tests/bench/timing.hpp"

#include <memory>

namespace minuend::bench {

EngineRun run_engine(const test::RigOptions& options, const std::string& path, unsigned repeats,
                     std::uint64_t max_instructions) {
    std::unique_ptr<test::Rig> rig;
    const double seconds = best_of(repeats, [&] {
        rig = std::make_unique<test::Rig>(options, path);
        return seconds_of([&] {
            if (rig->run(max_instructions) == Stop::fault) {
                throw Error(path + ": " + rig->machine->fault());
            }
        });
    });
    return {seconds, std::move(*rig)};
}

std::vector<std::string> software_engines(const test::RigOptions& options, const std::string& path) {
    std::vector<std::string> engines = engines_for(test::registry(), *test::Rig(options, path).machine);
    std::erase(engines, "rtl");
    return engines;
}

} // namespace minuend::bench
