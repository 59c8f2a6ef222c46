#pragma once

#include "frontend/soup/setup.hpp"
#include "frontend/soup/summary_file.hpp"
#include "frontend/terminal/interrupts.hpp"

namespace minuend::soup {

/// Does a sweep's runs, one at a time. Each keeps its log, and a checkpoint until it ends, in a folder
/// beside the summary.
class SweepWorker {
public:
    /// Called after every epoch.
    using Tick = std::function<void(const Experiment&)>;

    SweepWorker(const Options& options, const Setup& setup, unsigned threads, const Interrupts& interrupts);

    const std::string& tag() const { return tag_; }
    /// Returns the run's row of the summary, or nothing if it was interrupted.
    std::optional<std::string> work(const RunKey& run, const Tick& tick) const;

private:
    Checkpoint starting_point(const RunKey& run, const std::string& checkpoint_path) const;

    const Options& options_;
    const Setup& setup_;
    Resources resources_;
    const Interrupts& interrupts_;
    std::string tag_;
    std::string folder_;
};

} // namespace minuend::soup
