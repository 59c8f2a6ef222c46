#include "machines/soup/experiment.hpp"

#include <algorithm>
#include <utility>

namespace minuend::soup {
namespace {

std::size_t measurements_at_once(const Recipe& recipe, unsigned threads) {
    constexpr std::uint64_t memory_for_copies = 512 << 20;
    constexpr std::uint64_t least_worth_a_thread = 32 << 10;
    if (threads <= 1 || recipe.bytes() < least_worth_a_thread) {
        return 0;
    }
    return std::clamp<std::uint64_t>(memory_for_copies / recipe.bytes(), 1, threads);
}

} // namespace

std::string_view name_of(Ending ending) {
    constexpr std::array<std::string_view, 4> names{"epochs", "takeover", "bits_per_byte", "replicators"};
    return names.at(static_cast<std::size_t>(ending));
}

Experiment::Experiment(Checkpoint start, std::span<const std::uint8_t> plant, const Resources& resources,
                       Audience audience)
    : soup_(std::move(start.recipe), resources, start.state), plan_(start.plan),
      audience_(std::move(audience)), history_(std::move(start.history)),
      max_under_way_(measurements_at_once(soup_.recipe(), resources.threads)) {
    if (start.state.bytes.empty()) {
        soup_.plant(plant);
    }
    if (!history_.empty() && history_.back().epochs == soup_.epochs()) {
        ending_ = stop_condition(history_.back());
    }
    if (!ending_ && soup_.epochs() >= plan_.epochs) {
        ending_ = Ending::epochs;
    }
}

std::optional<std::uint64_t> Experiment::takeover() const {
    const auto found = std::ranges::find_if(
        history_, [&](const Measurement& row) { return row.higher_entropy >= plan_.takeover_entropy; });
    return found == history_.end() ? std::nullopt : std::optional(found->epochs);
}

void Experiment::advance() {
    if (ending_) {
        return;
    }
    soup_.make_room(under_way_.size());
    soup_.run_epoch();
    if (is_measured() && (soup_.epochs() - 1) % plan_.log_interval == 0) {
        start_measuring();
    }
    const auto oldest_is_ready = [&] {
        return under_way_.front().wait_for(std::chrono::seconds(0)) == std::future_status::ready;
    };
    while (!under_way_.empty() && (under_way_.size() > max_under_way_ || oldest_is_ready())) {
        accept_oldest();
    }
    if (soup_.epochs() >= plan_.epochs) {
        settle();
        ending_ = ending_.value_or(Ending::epochs);
    }
}

Experiment::Result Experiment::examine(std::span<const std::uint8_t> bytes, std::uint64_t epochs,
                                       std::optional<std::uint64_t> replicators, std::launch policy) const {
    Result result{measure(bytes, epochs, policy),
                  audience_.make_frame ? audience_.make_frame(bytes) : Bytes{}};
    result.row.replicators = replicators;
    return result;
}

void Experiment::start_measuring() {
    const auto replicators =
        plan_.count_replicators ? std::optional(soup_.count_replicators()) : std::nullopt;
    if (max_under_way_ == 0) {
        accept(examine(soup_.bytes(), soup_.epochs(), replicators, std::launch::deferred));
        return;
    }
    // After the last epoch the soup stands still, and its threads are free.
    if (soup_.epochs() >= plan_.epochs) {
        Result last = examine(soup_.bytes(), soup_.epochs(), replicators, std::launch::async);
        settle();
        if (!ending_) {
            accept(std::move(last));
        }
        return;
    }
    soup_.save(spare_);
    under_way_.push_back(
        std::async(std::launch::async, [this, replicators, copy = std::exchange(spare_, {})]() mutable {
            Result result = examine(copy.bytes, copy.epochs, replicators, std::launch::deferred);
            result.state = std::move(copy);
            return result;
        }));
}

void Experiment::accept_oldest() {
    std::future<Result> oldest = std::move(under_way_.front());
    under_way_.pop_front();
    accept(oldest.get());
}

void Experiment::accept(Result result) {
    history_.push_back(result.row);
    ending_ = stop_condition(result.row);
    if (ending_ && !result.state.bytes.empty()) {
        under_way_.clear();
        soup_.restore(result.state);
    }
    spare_ = std::move(result.state);
    if (audience_.hear) {
        audience_.hear(result.row, result.frame);
    }
}

std::optional<Ending> Experiment::stop_condition(const Measurement& row) const {
    if (plan_.stop_at_takeover && row.higher_entropy >= plan_.takeover_entropy) {
        return Ending::takeover;
    }
    if (row.bits_per_byte() < plan_.stop_below_bits_per_byte) {
        return Ending::bits_per_byte;
    }
    if (row.replicators && *row.replicators >= plan_.stop_at_replicators) {
        return Ending::replicators;
    }
    return std::nullopt;
}

void Experiment::settle() {
    while (!under_way_.empty()) {
        accept_oldest();
    }
}

Checkpoint Experiment::checkpoint() {
    settle();
    Checkpoint checkpoint{soup_.recipe(), plan_, history_};
    soup_.save(checkpoint.state);
    return checkpoint;
}

Measurement Experiment::measure_now() {
    settle();
    if (!history_.empty() && history_.back().epochs == soup_.epochs()) {
        return history_.back();
    }
    Measurement row = measure(soup_.bytes(), soup_.epochs());
    if (plan_.count_replicators) {
        row.replicators = soup_.count_replicators();
    }
    return row;
}

} // namespace minuend::soup
