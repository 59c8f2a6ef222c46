#include "machines/soup/soup.hpp"

#include "core/error.hpp"
#include "core/huge_pages.hpp"
#include "core/numbers.hpp"
#include "machines/soup/random.hpp"
#include "machines/soup/replication.hpp"

#include <algorithm>
#include <cstdlib>

namespace minuend::soup {
namespace {

/// Tens of microseconds of work: enough to amortise scheduling, and little enough to balance the load.
constexpr std::size_t chunk_pairs = 1024;
/// One huge page, so that no thread waits for another's page fault.
constexpr std::size_t chunk_bytes = 2 << 20;
constexpr std::size_t chunk_scored_programs = 128;
constexpr unsigned max_pairings_ahead = 16;
/// cubff resets whole GPU warps of programs, and leaves the rest as they are.
constexpr std::uint64_t reset_granule = 32;

SoupConfig checked(SoupConfig config) {
    config.check();
    return config;
}

unsigned useful_threads(const SoupConfig& config, unsigned threads) {
    return std::clamp<std::uint64_t>(config.programs / 2 / chunk_scored_programs, 1, std::max(threads, 1U));
}

} // namespace

Soup::Soup(SoupConfig config, const ExecutionOptions& execution, const SoupState& state)
    : config_(checked(std::move(config))), selector_(config_),
      workers_(useful_threads(config_, execution.threads), config_.dialect, execution.kernel),
      memory_(allocate_in_huge_pages(config_.bytes()), std::free) {
    if (!memory_) {
        throw Error("there is not enough memory for a soup of " + format_bytes(config_.bytes()));
    }
    if (state.bytes.empty()) {
        fill(config_.programs);
    } else {
        restore(state);
    }
}

void Soup::fill(std::uint64_t programs) {
    const std::uint64_t counter = config_.bytes() * key(config_.seed, fills_++);
    workers_.parallel_for(programs * program_bytes, chunk_bytes,
                          [&](Kernel& kernel, std::size_t first, std::size_t last) {
                              const std::span<std::uint8_t> part(memory_.get() + first, last - first);
                              if (config_.zero_start) {
                                  std::ranges::fill(part, 0);
                              } else {
                                  kernel.fill(counter + first, part);
                              }
                          });
}

void Soup::plant(std::span<const std::uint8_t> bytes) {
    if (bytes.size() > config_.bytes()) {
        throw Error("cannot plant " + with_commas(bytes.size()) + " bytes in a soup of " +
                    with_commas(config_.bytes()));
    }
    std::ranges::copy(bytes, memory_.get());
}

SoupState Soup::state() const {
    SoupState state{epochs_, fills_};
    append_densely(state.bytes, bytes());
    return state;
}

void Soup::restore(const SoupState& state) {
    if (state.bytes.size() != config_.bytes()) {
        throw Error("a saved soup of " + with_commas(state.bytes.size()) +
                    " bytes does not fit its settings");
    }
    workers_.parallel_for(state.bytes.size(), chunk_bytes, [&](Kernel&, std::size_t first, std::size_t last) {
        std::copy_n(&state.bytes[first], last - first, memory_.get() + first);
    });
    epochs_ = state.epochs;
    fills_ = state.fills;
}

/// Computing a pairing is serial, so each thread computes that of a different epoch.
const Pairing& Soup::next_pairing() {
    if (epochs_ - first_paired_epoch_ >= pairings_.size()) {
        first_paired_epoch_ = epochs_;
        pairings_.resize(std::min(workers_.size(), max_pairings_ahead));
        workers_.parallel_for(pairings_.size(), 1, [&](Kernel& kernel, std::size_t ahead, std::size_t) {
            selector_.pair(epochs_ + ahead, kernel, pairings_[ahead]);
        });
    }
    return pairings_[epochs_ - first_paired_epoch_];
}

void Soup::run_epoch() {
    if (config_.reset_interval != 0 && epochs_ != 0 && (epochs_ - 1) % config_.reset_interval == 0) {
        fill(config_.programs / reset_granule * reset_granule);
    }
    const Pairing& pairing = next_pairing();
    const Pairs all{memory_.get(), pairing.members,
                    tape_bytes * config_.programs * key(config_.seed, epochs_), config_.mutation_threshold};
    const std::size_t chunk = std::min(chunk_pairs, all.size() / workers_.size());
    workers_.parallel_for(all.size(), chunk, [&](Kernel& kernel, std::size_t first, std::size_t last) {
        const std::size_t split = std::clamp(pairing.running, first, last);
        kernel.run_pairs(all.slice(first, split - first));
        Pairs unpaired = all.slice(split, last - split);
        unpaired.run = false;
        kernel.run_pairs(unpaired);
    });
    ++epochs_;
}

std::uint64_t Soup::count_replicators() {
    const std::uint64_t counter = config_.programs * key(config_.seed, epochs_ - 1);
    std::atomic<std::uint64_t> count = 0;
    workers_.parallel_for(
        config_.programs, chunk_scored_programs, [&](Kernel& kernel, std::size_t first, std::size_t last) {
            const auto programs = bytes().subspan(first * program_bytes, (last - first) * program_bytes);
            count += std::ranges::count_if(replication_scores(kernel, programs, counter + first),
                                           [](unsigned score) { return score >= replicator_score; });
        });
    return count;
}

} // namespace minuend::soup
