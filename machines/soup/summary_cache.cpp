#include "machines/soup/summary_cache.hpp"

namespace minuend::soup {
namespace {

constexpr std::size_t max_summaries = 8192;
constexpr std::size_t max_terms = 8 * max_summaries;
constexpr unsigned max_hops = 24;
constexpr unsigned bucket_bits = 17;

SummaryCache::Bucket bucket_for(std::uint32_t parent, unsigned cell, unsigned value) {
    return ((parent << 16 | cell << 8 | value) * std::uint64_t{0x9E3779B97F4A7C15}) >> (64 - bucket_bits);
}

} // namespace

SummaryCache::SummaryCache() : buckets_(std::size_t{1} << bucket_bits) {
    summaries_.reserve(max_summaries);
    storage_ = summaries_.data();
}

void SummaryCache::count_miss(Bucket bucket) {
    if (Entry misses = entry_at(bucket); misses < hot_threshold) {
        buckets_[bucket].compare_exchange_strong(misses, misses + 1, std::memory_order_relaxed);
    }
}

void SummaryCache::add(Bucket bucket, PathSummary summary) {
    const std::lock_guard lock(adding_);
    if (is_full_ || entry_at(bucket) >= first_summary) {
        return;
    }
    for (const PathSummary::Sum& sum : summary.programs) {
        terms_ += sum.shifts.size() + sum.broadcasts.size();
    }
    summaries_.push_back(std::move(summary));
    buckets_[bucket].store(first_summary + summaries_.size() - 1, std::memory_order_release);
    is_full_ = summaries_.size() == max_summaries || terms_ >= max_terms;
}

void SummaryCache::clear_if_full() {
    if (is_full_) {
        summaries_.clear();
        terms_ = 0;
        for (std::atomic<Entry>& entry : buckets_) {
            entry.store(0, std::memory_order_relaxed);
        }
        is_full_ = false;
    }
}

SummaryCache::Lookup SummaryCache::find(const Tape& tape, unsigned pc, const VectorRoutines& routines) const {
    Bucket bucket = bucket_for(0, 0, pc);
    for (unsigned hop = 0; hop < max_hops; ++hop) {
        const Entry id = entry_at(bucket);
        if (id < first_summary) {
            break;
        }
        const PathSummary& summary = storage_[id - first_summary];
        if (summary.pc != pc) {
            bucket = bucket_for(id, tape_bytes, pc);
            continue;
        }
        const unsigned rank = routines.first_failed_guard(summary, tape);
        if (rank == PathSummary::no_rank) {
            return {&summary, bucket};
        }
        const unsigned cell = summary.cell_of_rank[rank];
        bucket = bucket_for(id, cell, tape[cell] & summary.guard_masks[cell]);
    }
    return {nullptr, bucket};
}

} // namespace minuend::soup
