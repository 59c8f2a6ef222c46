#include "machines/tape/summary_cache.hpp"

#include <algorithm>

namespace minuend::tape {
namespace {

constexpr unsigned link_bits = 17;
constexpr std::size_t max_summaries = 8192;
constexpr std::size_t max_terms = 8 * max_summaries;
constexpr unsigned max_hops = 24;
constexpr unsigned long_run_steps = 96;
/// A link with this many sightings is learnt next time. Higher values are summaries' numbers.
constexpr std::uint16_t ripe = 6;
constexpr std::uint16_t first_summary = ripe + 1;
/// Tracing gets this share of the steps that were run or saved.
constexpr unsigned allowance_share = 32;
/// What setting up and finishing a trace costs, in steps.
constexpr unsigned trace_overhead = 1024;
constexpr std::int64_t max_allowance = 1 << 22;

SummaryCache::Link link_from(std::uint32_t parent, unsigned place, unsigned value) {
    return ((parent << 16 | place << 8 | value) * std::uint64_t{0x9E3779B97F4A7C15}) >> (64 - link_bits);
}

} // namespace

SummaryCache::SummaryCache(Dialect dialect, const VectorRoutines& routines, unsigned max_steps)
    : dialect_(dialect), routines_(routines), max_steps_(max_steps), links_(std::size_t{1} << link_bits) {}

std::optional<SummaryCache::Link> SummaryCache::finish_run(const Tape& tape, unsigned pc,
                                                           const Homes& homes) {
    Link link = link_from(0, 0, pc);
    for (unsigned hop = 0; hop < max_hops && links_[link] >= first_summary; ++hop) {
        const std::uint16_t number = links_[link];
        const Summary& summary = summaries_[number - first_summary];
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
    if (links_[link] == ripe && allowance_ > 0) {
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
        links_[link] += links_[link] < ripe ? 1 : 0;
    }
}

void SummaryCache::learn(Link link, Tape& tape, unsigned pc) {
    links_[link] = first_summary + summaries_.size();
    const Summary& summary = summaries_.emplace_back(summarise_run(dialect_, tape, pc, max_steps_));
    allowance_ = std::min(allowance_, max_allowance) - trace_overhead - summary.steps;
    for (const Summary::Sum& sum : summary.programs) {
        terms_ += sum.shifts.size() + sum.spreads.size();
    }
    // Starting afresh also drops the families that have died out.
    if (summaries_.size() == max_summaries || terms_ >= max_terms) {
        summaries_.clear();
        terms_ = 0;
        std::ranges::fill(links_, 0);
    }
}

} // namespace minuend::tape
