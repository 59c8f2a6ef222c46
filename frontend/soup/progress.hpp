#pragma once

#include "machines/soup/experiment.hpp"

#include <chrono>

namespace minuend::soup {

/// Puts a running experiment's epoch, rate and entropy in words.
class Progress {
public:
    explicit Progress(const Experiment& experiment);

    /// "epoch 1,280 of 4,096, 512 epochs/s, entropy 0.012"
    std::string text();
    /// How much of the plan's epochs is done; empty if it sets no number.
    std::optional<double> share() const;
    /// Epochs a second since construction.
    double mean_rate() const;

private:
    using Clock = std::chrono::steady_clock;

    struct Moment {
        Clock::time_point time;
        std::uint64_t epochs = 0;
    };

    Moment now() const { return {Clock::now(), experiment_.soup().epochs()}; }
    double rate_since(const Moment& then) const;
    std::string entropy_text() const;

    const Experiment& experiment_;
    Moment start_;
    Moment last_look_;
    std::string readings_;
};

/// How the soup ended up, with listings of its `top` most common programs.
std::string closing_report(Experiment& experiment, double rate, std::size_t top);

} // namespace minuend::soup
