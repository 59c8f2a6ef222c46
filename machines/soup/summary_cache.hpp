#pragma once

#include "machines/soup/vector_routines.hpp"

#include <atomic>
#include <mutex>

namespace minuend::soup {

/// Memoises long runs, which most pairs repeat once replicators have taken over. All of a soup's threads
/// share it, and lookups take no lock.
///
/// It is a decision tree in a hash table. When a tape fails a summary's guards, the first failed guard and
/// the tape's value there select the next bucket, so a lookup takes about one hop for each mutation that
/// changes the path. A collision costs only time, since the guards alone decide whether a summary applies.
class SummaryCache {
public:
    using Bucket = std::uint32_t;
    struct Lookup {
        const PathSummary* summary; ///< null for a miss
        Bucket bucket;              ///< where the lookup ended
    };

    SummaryCache();

    Lookup find(const Tape& tape, unsigned pc, const VectorRoutines& routines) const;
    void count_miss(Bucket bucket);
    /// Whether enough runs have missed at a bucket to justify a summary, and there is room for one.
    bool is_hot(Bucket bucket) const { return entry_at(bucket) == hot_threshold && !is_full_; }
    /// Does nothing if the cache is full, or if another thread has filled the bucket.
    void add(Bucket bucket, PathSummary summary);
    /// The only form of eviction. No other thread may be using the cache.
    void clear_if_full();

private:
    /// Up to `hot_threshold`, a count of the misses at a bucket; above it, a summary's id.
    using Entry = std::uint16_t;
    static constexpr Entry hot_threshold = 6;
    static constexpr Entry first_summary = hot_threshold + 1;

    Entry entry_at(Bucket bucket) const { return buckets_[bucket].load(std::memory_order_acquire); }

    std::vector<std::atomic<Entry>> buckets_;
    const PathSummary* storage_; ///< the data of `summaries_`, which is never reallocated
    std::atomic<bool> is_full_ = false;

    alignas(64) std::mutex adding_;
    std::vector<PathSummary> summaries_;
    std::size_t terms_ = 0;
};

} // namespace minuend::soup
