#include "machines/soup/summary_tree.hpp"

namespace minuend::soup {
namespace {

constexpr std::size_t max_summaries = 8192;
constexpr std::size_t max_terms = 8 * max_summaries;

} // namespace

SummaryTree::SummaryTree() : links_(std::size_t{1} << link_bits) {
    summaries_.reserve(max_summaries);
    storage_ = summaries_.data();
}

void SummaryTree::add_sighting(Link link) {
    if (Mark seen = mark_at(link); seen < ripe) {
        links_[link].compare_exchange_strong(seen, seen + 1, std::memory_order_relaxed);
    }
}

void SummaryTree::add(Link link, Summary summary) {
    const std::lock_guard lock(adding_);
    if (is_full() || mark_at(link) >= first_summary) {
        return;
    }
    for (const Summary::Sum& sum : summary.programs) {
        terms_ += sum.shifts.size() + sum.spreads.size();
    }
    summaries_.push_back(std::move(summary));
    links_[link].store(first_summary + summaries_.size() - 1, std::memory_order_release);
    if (summaries_.size() == max_summaries || terms_ >= max_terms) {
        is_full_ = true;
    }
}

void SummaryTree::clear_if_full() {
    if (is_full()) {
        summaries_.clear();
        terms_ = 0;
        for (std::atomic<Mark>& link : links_) {
            link.store(0, std::memory_order_relaxed);
        }
        is_full_ = false;
    }
}

} // namespace minuend::soup
