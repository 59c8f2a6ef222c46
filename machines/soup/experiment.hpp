#pragma once

#include "machines/soup/checkpoint.hpp"

#include <deque>
#include <future>

namespace minuend::soup {

enum class Ending : std::uint8_t { epochs, takeover, bits_per_byte, replicators };

std::string_view name_of(Ending ending);

/// Who wants a soup's measurements. With no one, and no stop condition, none are taken.
struct Audience {
    /// Called on the experiment's thread, in order. `frame` is empty without `make_frame`.
    std::function<void(const Measurement& row, const Bytes& frame)> hear;
    /// May be called on any thread, and for an epoch that then never counts.
    std::function<Bytes(std::span<const std::uint8_t> soup)> make_frame;
};

/// A soup that is measured as it runs, until its plan says to stop.
///
/// A measurement costs as much as many epochs. Given more than one thread, it is taken from a copy while
/// the soup runs on; if it then meets a stop condition, the soup goes back to that copy.
class Experiment {
public:
    /// With no bytes in its state, `start` stands for a fresh soup with `plant` in it.
    Experiment(Checkpoint start, std::span<const std::uint8_t> plant, const Resources& resources,
               Audience audience);

    const Soup& soup() const { return soup_; }
    const Plan& plan() const { return plan_; }
    const std::vector<Measurement>& history() const { return history_; }
    std::optional<Ending> ending() const { return ending_; }
    bool is_measured() const { return audience_.hear || plan_.has_stop_condition(); }
    /// The first measured epoch with the entropy of a takeover.
    std::optional<std::uint64_t> takeover() const;

    /// Runs one epoch, unless the experiment has ended.
    void advance();
    /// Waits for the measurements that are under way, which may end the experiment.
    void settle();
    /// Both of these settle first.
    Checkpoint checkpoint();
    Measurement measure_now();

private:
    struct Result {
        Measurement row;
        Bytes frame;
        SoupState state; ///< the copy, if one was made
    };

    Result examine(std::span<const std::uint8_t> bytes, std::uint64_t epochs,
                   std::optional<std::uint64_t> replicators, std::launch policy) const;
    void start_measuring();
    void accept(Result result);
    void accept_oldest();
    std::optional<Ending> stop_condition(const Measurement& row) const;

    Soup soup_;
    Plan plan_;
    Audience audience_;
    std::vector<Measurement> history_;
    std::optional<Ending> ending_;
    std::size_t max_under_way_; ///< 0 to measure on the experiment's own thread
    SoupState spare_;           ///< storage for the next copy
    std::deque<std::future<Result>> under_way_;
};

} // namespace minuend::soup
