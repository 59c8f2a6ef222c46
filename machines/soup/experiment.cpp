#include "machines/soup/experiment.hpp"

#include <algorithm>

namespace minuend::soup {
namespace {

std::size_t max_pending_measurements(const SoupConfig& config, unsigned threads) {
    constexpr std::uint64_t memory_for_copies = 512 << 20;
    constexpr std::uint64_t min_async_bytes = 32 << 10;
    if (threads <= 1 || config.bytes() < min_async_bytes) {
        return 0;
    }
    return std::clamp<std::uint64_t>(memory_for_copies / config.bytes(), 1, threads);
}

} // namespace

std::string_view name_of(StopReason stop_reason) {
    constexpr std::array<std::string_view, 4> names{"epochs", "takeover", "bits_per_byte", "replicators"};
    return names.at(static_cast<std::size_t>(stop_reason));
}

Experiment::Experiment(Checkpoint start, std::span<const std::uint8_t> plant,
                       const ExecutionOptions& execution, Observer observer)
    : soup_(std::move(start.config), execution, start.state), schedule_(start.schedule),
      observer_(std::move(observer)), history_(std::move(start.history)),
      max_pending_(max_pending_measurements(soup_.config(), execution.threads)) {
    if (start.state.bytes.empty()) {
        soup_.plant(plant);
    }
    if (!history_.empty() && history_.back().epochs == soup_.epochs()) {
        stop_reason_ = stop_condition(history_.back());
    }
    if (!stop_reason_ && soup_.epochs() >= schedule_.epochs) {
        stop_reason_ = StopReason::epochs;
    }
}

std::optional<std::uint64_t> Experiment::takeover() const {
    const auto found = std::ranges::find_if(
        history_, [&](const Measurement& row) { return row.higher_entropy >= schedule_.takeover_entropy; });
    return found == history_.end() ? std::nullopt : std::optional(found->epochs);
}

void Experiment::advance() {
    if (stop_reason_) {
        return;
    }
    soup_.reserve_cores(pending_.size());
    soup_.run_epoch();
    if (is_measured() && (soup_.epochs() - 1) % schedule_.log_interval == 0) {
        start_measuring();
    }
    const auto oldest_is_ready = [&] {
        return pending_.front().wait_for(std::chrono::seconds(0)) == std::future_status::ready;
    };
    while (!pending_.empty() && (pending_.size() > max_pending_ || oldest_is_ready())) {
        accept_oldest();
    }
    if (soup_.epochs() >= schedule_.epochs) {
        await_measurements();
        stop_reason_ = stop_reason_.value_or(StopReason::epochs);
    }
}

Experiment::Result Experiment::examine(std::span<const std::uint8_t> bytes, std::uint64_t epochs,
                                       std::optional<std::uint64_t> replicators) const {
    Result result{measure(bytes, epochs), observer_.make_frame ? observer_.make_frame(bytes) : Bytes{}};
    result.row.replicators = replicators;
    return result;
}

void Experiment::start_measuring() {
    const auto replicators =
        schedule_.count_replicators ? std::optional(soup_.count_replicators()) : std::nullopt;
    // After the last epoch the soup no longer changes, so it needs no copy.
    if (max_pending_ == 0 || soup_.epochs() >= schedule_.epochs) {
        await_measurements();
        if (!stop_reason_) {
            accept(examine(soup_.bytes(), soup_.epochs(), replicators));
        }
        return;
    }
    pending_.push_back(std::async(std::launch::async, [this, replicators, copy = soup_.state()]() mutable {
        Result result = examine(copy.bytes, copy.epochs, replicators);
        result.state = std::move(copy);
        return result;
    }));
}

void Experiment::accept_oldest() {
    std::future<Result> oldest = std::move(pending_.front());
    pending_.pop_front();
    accept(oldest.get());
}

void Experiment::accept(const Result& result) {
    history_.push_back(result.row);
    stop_reason_ = stop_condition(result.row);
    if (stop_reason_ && !result.state.bytes.empty()) {
        pending_.clear();
        soup_.restore(result.state);
    }
    if (observer_.on_measurement) {
        observer_.on_measurement(result.row, result.frame);
    }
}

std::optional<StopReason> Experiment::stop_condition(const Measurement& row) const {
    if (schedule_.stop_at_takeover && row.higher_entropy >= schedule_.takeover_entropy) {
        return StopReason::takeover;
    }
    if (row.bits_per_byte() < schedule_.stop_below_bits_per_byte) {
        return StopReason::bits_per_byte;
    }
    if (row.replicators && *row.replicators >= schedule_.stop_at_replicators) {
        return StopReason::replicators;
    }
    return std::nullopt;
}

void Experiment::await_measurements() {
    while (!pending_.empty()) {
        accept_oldest();
    }
}

Checkpoint Experiment::checkpoint() {
    await_measurements();
    return {soup_.config(), schedule_, history_, soup_.state()};
}

Measurement Experiment::measure_now() {
    await_measurements();
    if (!history_.empty() && history_.back().epochs == soup_.epochs()) {
        return history_.back();
    }
    Measurement row = measure(soup_.bytes(), soup_.epochs());
    if (schedule_.count_replicators) {
        row.replicators = soup_.count_replicators();
    }
    return row;
}

} // namespace minuend::soup
