#pragma once

#include "machines/soup/checkpoint.hpp"

#include <deque>
#include <future>

namespace minuend::soup {

enum class StopReason : std::uint8_t { epochs, takeover, bits_per_byte, replicators };

std::string_view name_of(StopReason stop_reason);

/// Receives a soup's measurements. Without an observer or a stop condition, none are taken.
struct Observer {
    /// Called on the experiment's thread, in order. `frame` is empty without `make_frame`.
    std::function<void(const Measurement& row, const Bytes& frame)> on_measurement;
    /// May be called on any thread, and for an epoch that is later rolled back.
    std::function<Bytes(std::span<const std::uint8_t> soup)> make_frame;
};

/// Runs a soup and measures it, until its schedule says to stop.
///
/// A measurement costs as much as several epochs. With more than one thread it is taken from a copy while the
/// soup runs on; if it then meets a stop condition, the soup is rolled back to that copy.
class Experiment {
public:
    /// If the state of `start` has no bytes, a new soup is made and `plant` is copied into it.
    Experiment(Checkpoint start, std::span<const std::uint8_t> plant, const ExecutionOptions& execution,
               Observer observer);

    const Soup& soup() const { return soup_; }
    const Schedule& schedule() const { return schedule_; }
    const std::vector<Measurement>& history() const { return history_; }
    std::optional<StopReason> stop_reason() const { return stop_reason_; }
    bool is_measured() const { return observer_.on_measurement || schedule_.has_stop_condition(); }
    /// The first measured epoch whose entropy reached the takeover threshold.
    std::optional<std::uint64_t> takeover() const;

    /// Runs one epoch, unless the experiment has ended.
    void advance();
    /// Waits for pending measurements, which may end the experiment.
    void await_measurements();
    /// Both of these await the pending measurements first.
    Checkpoint checkpoint();
    Measurement measure_now();

private:
    struct Result {
        Measurement row;
        Bytes frame;
        SoupState state; ///< the copy, if one was made
    };

    Result examine(std::span<const std::uint8_t> bytes, std::uint64_t epochs,
                   std::optional<std::uint64_t> replicators) const;
    void start_measuring();
    void accept(const Result& result);
    void accept_oldest();
    std::optional<StopReason> stop_condition(const Measurement& row) const;

    Soup soup_;
    Schedule schedule_;
    Observer observer_;
    std::vector<Measurement> history_;
    std::optional<StopReason> stop_reason_;
    std::size_t max_pending_; ///< 0 to measure on the experiment's own thread
    std::deque<std::future<Result>> pending_;
};

} // namespace minuend::soup
