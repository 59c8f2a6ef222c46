#include "frontend/soup/sweep_worker.hpp"

#include "core/error.hpp"
#include "frontend/soup/outputs.hpp"
#include "frontend/terminal/status_line.hpp"

#include <cstdio>
#include <fmt/core.h>

namespace minuend::soup {

SweepWorker::SweepWorker(const Options& options, const Setup& setup, unsigned threads,
                         const Interrupts& interrupts)
    : options_(options), setup_(setup), resources_{threads, options.kernel}, interrupts_(interrupts),
      tag_(settings_tag(setup.start, setup.plant)), folder_(options.summary + ".runs") {}

soup::Checkpoint SweepWorker::starting_point(const RunKey& run, const std::string& checkpoint_path) const {
    if (file_exists(checkpoint_path)) {
        try {
            return read_checkpoint(checkpoint_path);
        } catch (const Error& error) {
            note(fmt::format("{}; starting that run afresh", error.what()));
        }
    }
    Checkpoint start = setup_.start;
    start.recipe.seed = run.seed;
    start.recipe.mutation_threshold = run.mutation_threshold;
    return start;
}

std::optional<std::string> SweepWorker::work(const RunKey& run, const Tick& tick) const {
    using Clock = std::chrono::steady_clock;
    constexpr std::chrono::minutes save_period(1);

    prepare_folder(folder_);
    const std::string stem =
        fmt::format("{}/seed-{}-mutation-{}", folder_, run.seed, rate_text(run.mutation_threshold));
    const std::string checkpoint_path = fmt::format("{}-{}.checkpoint", stem, tag_);
    Checkpoint start = starting_point(run, checkpoint_path);
    LogFile log(stem + ".csv", start);
    Experiment experiment(std::move(start), setup_.plant, resources_,
                          {[&](const Measurement& row, const Bytes&) { log.add(row); }});
    const auto save = [&] { write_file(checkpoint_path, encode_checkpoint(experiment.checkpoint())); };

    for (auto last_save = Clock::now(); !experiment.ending() && !interrupts_.requested();) {
        experiment.advance();
        if (options_.save_every ? experiment.soup().epochs() % *options_.save_every == 0
                                : Clock::now() - last_save >= save_period) {
            save();
            last_save = Clock::now();
        }
        tick(experiment);
    }
    if (!experiment.ending() || options_.keep_soups) {
        save();
    } else {
        std::remove(checkpoint_path.c_str());
    }
    return experiment.ending() ? std::optional(summary_row(experiment, tag_)) : std::nullopt;
}

} // namespace minuend::soup
