#pragma once

#include "machines/soup/summary.hpp"

#include <atomic>
#include <mutex>

namespace minuend::soup {

/// The summaries that a soup's threads have learnt, and the links that lead to them. Any thread may use it
/// at any time, except for clear_if_full().
class SummaryTree {
public:
    using Link = std::uint32_t;
    /// What a link holds: a count of the long runs whose search ended there, or else a summary's number.
    using Mark = std::uint16_t;

    static constexpr unsigned link_bits = 17;
    /// A link with this many sightings is worth learning.
    static constexpr Mark ripe = 6;
    static constexpr Mark first_summary = ripe + 1;

    SummaryTree();

    Mark mark_at(Link link) const { return links_[link].load(std::memory_order_acquire); }
    const Summary& summary(Mark number) const { return storage_[number - first_summary]; }
    bool is_full() const { return is_full_.load(std::memory_order_relaxed); }

    void add_sighting(Link link);
    /// Does nothing if it is full, or if another thread was quicker.
    void add(Link link, Summary summary);
    /// Starting afresh also drops the families that have died out.
    void clear_if_full();

private:
    std::vector<std::atomic<Mark>> links_;
    const Summary* storage_; ///< of `summaries_`, which never moves
    std::atomic<bool> is_full_ = false;

    alignas(64) std::mutex adding_;
    std::vector<Summary> summaries_;
    std::size_t terms_ = 0;
};

} // namespace minuend::soup
