#include "machines/soup/summary_cache.hpp"

#include <algorithm>

namespace minuend::soup {
namespace {

constexpr unsigned max_hops = 24;
constexpr unsigned long_run_steps = 96;
/// Tracing gets this share of the steps that were run or saved.
constexpr unsigned allowance_share = 32;
/// What setting up and finishing a trace costs, in steps.
constexpr unsigned trace_overhead = 1024;
constexpr std::int64_t max_allowance = 1 << 22;

SummaryCache::Link link_from(std::uint32_t parent, unsigned place, unsigned value) {
    return ((parent << 16 | place << 8 | value) * std::uint64_t{0x9E3779B97F4A7C15}) >>
           (64 - SummaryTree::link_bits);
}

} // namespace

SummaryCache::SummaryCache(Dialect dialect, const VectorRoutines& routines, SummaryTree& tree,
                           unsigned max_steps)
    : dialect_(dialect), routines_(routines), tree_(tree), max_steps_(max_steps) {}

std::optional<SummaryCache::Link> SummaryCache::finish_run(const Tape& tape, unsigned pc,
                                                           const Homes& homes) {
    Link link = link_from(0, 0, pc);
    for (unsigned hop = 0; hop < max_hops; ++hop) {
        const SummaryTree::Mark number = tree_.mark_at(link);
        if (number < SummaryTree::first_summary) {
            break;
        }
        const Summary& summary = tree_.summary(number);
        if (summary.pc != pc) {
            link = link_from(number, tape_bytes, pc);
            continue;
        }
        const unsigned rank = routines_.first_broken_pin(summary, tape);
        if (rank == Summary::no_rank) {
            routines_.apply(summary, tape, homes);
            allowance_ += summary.steps / allowance_share;
            return std::nullopt;
        }
        const unsigned cell = summary.cell_of_rank[rank];
        link = link_from(number, cell, tape[cell] & summary.pinned_bits[cell]);
    }
    if (tree_.mark_at(link) == SummaryTree::ripe && allowance_ > 0 && !tree_.is_full()) {
        Tape traced = tape;
        learn(link, traced, pc);
        homes.store(traced);
        return std::nullopt;
    }
    return link;
}

void SummaryCache::note_run(Link link, unsigned steps) {
    if (steps >= long_run_steps) {
        allowance_ += steps / allowance_share;
        tree_.add_sighting(link);
    }
}

void SummaryCache::learn(Link link, Tape& tape, unsigned pc) {
    Summary summary = summarise_run(dialect_, tape, pc, max_steps_);
    allowance_ = std::min(allowance_, max_allowance) - trace_overhead - summary.steps;
    tree_.add(link, std::move(summary));
}

} // namespace minuend::soup
