#pragma once

#include "core/types.hpp"
#include "machines/soup/pairing.hpp"
#include "machines/soup/worker_pool.hpp"

namespace minuend::soup {

/// Choices that affect speed, and never a result.
struct ExecutionOptions {
    unsigned threads = 1;
    std::string kernel; ///< empty for the fastest
};

/// A soup's mutable state. A reset that is due has not been applied yet.
struct SoupState {
    std::uint64_t epochs = 0;
    std::uint64_t fills = 1; ///< the initial fill, plus one for each reset
    Bytes bytes;
};

/// A population of programs that are paired, mutated and run in each epoch, bit for bit as in cubff.
class Soup {
public:
    /// Makes a new soup if `state` has no bytes. Throws Error for an invalid configuration.
    Soup(SoupConfig config, const ExecutionOptions& execution, const SoupState& state = {});

    const SoupConfig& config() const { return config_; }
    unsigned threads() const { return workers_.size(); }
    std::uint64_t epochs() const { return epochs_; }
    std::span<const std::uint8_t> bytes() const { return {memory_.get(), config_.bytes()}; }

    /// Overwrites the soup from its first byte on. Throws Error if the bytes do not fit.
    void plant(std::span<const std::uint8_t> bytes);
    SoupState state() const;
    void restore(const SoupState& state);

    /// Leaves cores for this many busy threads outside the pool.
    void reserve_cores(unsigned others) { workers_.reserve_cores(others); }
    void run_epoch();
    /// After an epoch: how many programs pass the test for self-replication.
    std::uint64_t count_replicators();

private:
    void fill(std::uint64_t programs);
    const Pairing& next_pairing();

    SoupConfig config_;
    PairSelector selector_;
    WorkerPool workers_;
    std::unique_ptr<std::uint8_t, void (*)(void*)> memory_;
    std::uint64_t epochs_ = 0;
    std::uint64_t fills_ = 0;
    std::vector<Pairing> pairings_; ///< of consecutive epochs
    std::uint64_t first_paired_epoch_ = 0;
};

} // namespace minuend::soup
