#pragma once

#include "machines/soup/experiment.hpp"

#include <chrono>

namespace minuend::soup {

/// Formats a running experiment's epoch, rate and entropy for the status line and the window's title.
class Progress {
public:
    explicit Progress(const Experiment& experiment) : experiment_(experiment) {}

    /// "epoch 1,280/4,096, 512 epochs/s, entropy 0.012"
    std::string text();
    /// The fraction of the scheduled epochs that is done; empty if there is no limit.
    std::optional<double> share() const;
    /// Epochs a second since construction.
    double mean_rate() const { return rate_since(start_); }

private:
    using Clock = std::chrono::steady_clock;

    struct Sample {
        Clock::time_point time;
        std::uint64_t epochs = 0;
    };

    Sample now() const { return {Clock::now(), experiment_.soup().epochs()}; }
    double rate_since(const Sample& then) const;
    std::string entropy_text() const;

    const Experiment& experiment_;
    Sample start_ = now();
    Sample last_refresh_ = start_;
    std::string figures_;
};

/// The final measurement, with listings of the `top` most common programs.
std::string closing_report(Experiment& experiment, double rate, std::size_t top);

} // namespace minuend::soup
