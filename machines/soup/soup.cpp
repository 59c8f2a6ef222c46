#include "machines/soup/soup.hpp"

#include "core/error.hpp"
#include "core/numbers.hpp"
#include "machines/soup/huge_pages.hpp"
#include "machines/soup/random.hpp"
#include "machines/soup/replication.hpp"

#include <algorithm>
#include <cstdlib>

namespace minuend::soup {
namespace {

/// Some tens of microseconds of work: long enough to hide handing it out, short enough to end together.
constexpr std::size_t chunk_pairs = 1024;
/// A huge page, since a thread that touches one first has to clear it while the others wait.
constexpr std::size_t chunk_bytes = 2 << 20;
constexpr std::size_t chunk_scored_programs = 128;
constexpr unsigned max_pairings_ahead = 16;
/// cubff resets whole GPU warps of programs, and leaves the rest as they are.
constexpr std::uint64_t reset_granule = 32;

Recipe checked(Recipe recipe) {
    recipe.check();
    return recipe;
}

unsigned useful_threads(const Recipe& recipe, unsigned threads) {
    return std::clamp<std::uint64_t>(recipe.programs / 2 / chunk_scored_programs, 1, std::max(threads, 1U));
}

} // namespace

Soup::Soup(Recipe recipe, const Resources& resources, const SoupState& state)
    : recipe_(checked(std::move(recipe))), matchmaker_(recipe_),
      crew_(useful_threads(recipe_, resources.threads), recipe_.dialect, resources.kernel),
      memory_(allocate_in_huge_pages(recipe_.bytes()), std::free) {
    if (!memory_) {
        throw Error("there is not enough memory for a soup of " + format_bytes(recipe_.bytes()));
    }
    if (state.bytes.empty()) {
        fill(recipe_.programs);
    } else {
        restore(state);
    }
}

void Soup::fill(std::uint64_t programs) {
    const std::uint64_t counter = recipe_.bytes() * key(recipe_.seed, fills_++);
    crew_.share(programs * program_bytes, chunk_bytes,
                [&](Kernel& kernel, std::size_t first, std::size_t last) {
                    const std::span<std::uint8_t> part(memory_.get() + first, last - first);
                    if (recipe_.zero_start) {
                        std::ranges::fill(part, 0);
                    } else {
                        kernel.fill(counter + first, part);
                    }
                });
}

void Soup::plant(std::span<const std::uint8_t> bytes) {
    if (bytes.size() > recipe_.bytes()) {
        throw Error("cannot plant " + with_commas(bytes.size()) + " bytes in a soup of " +
                    with_commas(recipe_.bytes()));
    }
    std::ranges::copy(bytes, memory_.get());
}

void Soup::save(SoupState& state) const {
    state.epochs = epochs_;
    state.fills = fills_;
    reserve_densely(state.bytes, recipe_.bytes());
    state.bytes.assign(bytes().begin(), bytes().end());
}

void Soup::restore(const SoupState& state) {
    if (state.bytes.size() != recipe_.bytes()) {
        throw Error("a saved soup of " + with_commas(state.bytes.size()) + " bytes does not fit its recipe");
    }
    crew_.share(state.bytes.size(), chunk_bytes, [&](Kernel&, std::size_t first, std::size_t last) {
        std::copy_n(&state.bytes[first], last - first, memory_.get() + first);
    });
    epochs_ = state.epochs;
    fills_ = state.fills;
}

/// One pairing is serial work, so each thread makes that of a different epoch.
const Pairing& Soup::next_pairing() {
    if (epochs_ - first_paired_epoch_ >= pairings_.size()) {
        first_paired_epoch_ = epochs_;
        pairings_.resize(std::min(crew_.size(), max_pairings_ahead));
        crew_.share(pairings_.size(), 1, [&](Kernel& kernel, std::size_t ahead, std::size_t) {
            matchmaker_.pair(epochs_ + ahead, kernel, pairings_[ahead]);
        });
    }
    return pairings_[epochs_ - first_paired_epoch_];
}

void Soup::run_epoch() {
    if (recipe_.reset_interval != 0 && epochs_ != 0 && (epochs_ - 1) % recipe_.reset_interval == 0) {
        fill(recipe_.programs / reset_granule * reset_granule);
    }
    const Pairing& pairing = next_pairing();
    const Pairs all{memory_.get(), pairing.members,
                    tape_bytes * recipe_.programs * key(recipe_.seed, epochs_), recipe_.mutation_threshold};
    const std::size_t chunk = std::min(chunk_pairs, all.size() / crew_.size());
    crew_.share(all.size(), chunk, [&](Kernel& kernel, std::size_t first, std::size_t last) {
        const std::size_t split = std::clamp(pairing.running, first, last);
        kernel.react(all.slice(first, split - first));
        Pairs leftovers = all.slice(split, last - split);
        leftovers.run = false;
        kernel.react(leftovers);
    });
    ++epochs_;
}

std::uint64_t Soup::count_replicators() {
    const std::uint64_t counter = recipe_.programs * key(recipe_.seed, epochs_ - 1);
    std::atomic<std::uint64_t> count = 0;
    crew_.share(
        recipe_.programs, chunk_scored_programs, [&](Kernel& kernel, std::size_t first, std::size_t last) {
            const auto programs = bytes().subspan(first * program_bytes, (last - first) * program_bytes);
            count += std::ranges::count_if(replication_scores(kernel, programs, counter + first),
                                           [](unsigned score) { return score >= replicator_score; });
        });
    return count;
}

} // namespace minuend::soup
