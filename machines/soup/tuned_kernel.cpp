#include "machines/soup/slow_path.hpp"

#include <algorithm>

namespace minuend::soup {
namespace {

/// Runs tapes in batches. Most random tapes halt within a few steps; the others go to the SlowPath.
/// docs/soup.md gives what each optimisation is worth.
class TunedKernel : public Kernel {
public:
    TunedKernel(Dialect dialect, const VectorRoutines& routines, std::shared_ptr<SummaryCache> cache)
        : dialect_(dialect), routines_(routines), cache_(std::move(cache)),
          slow_path_(dialect, routines, *cache_) {
        batch_.location.fill(location_of(discarded_));
    }

    std::unique_ptr<Kernel> clone() const override {
        return std::make_unique<TunedKernel>(dialect_, routines_, cache_);
    }

    void evict_if_full() override { cache_->clear_if_full(); }

    void fill(std::uint64_t counter, std::span<std::uint8_t> bytes) override {
        routines_.fill(counter, bytes);
    }

    void shuffle(std::uint64_t seed, std::uint64_t epoch, std::span<std::uint32_t> order) override {
        routines_.shuffle(seed, epoch, order);
    }

    void run_pairs(const Pairs& pairs) override {
        for (std::size_t first = 0; first < pairs.size(); first += Batch::size) {
            const Pairs rest = pairs.slice(first, pairs.size() - first);
            const std::size_t count = std::min(Batch::size, rest.size());
            routines_.refill(batch_, rest, count);
            if (pairs.run) {
                run_batch(count);
            }
        }
    }

    void finish() override {
        slow_path_.drain();
        store_batch();
    }

    void run(std::span<Tape> tapes) override {
        for (std::size_t first = 0; first < tapes.size(); first += Batch::size) {
            const std::size_t count = std::min(Batch::size, tapes.size() - first);
            for (std::size_t i = 0; i < count; ++i) {
                batch_.tapes[i] = tapes[first + i];
                batch_.location[i] = location_of(tapes[first + i]);
            }
            run_batch(count);
            store_batch();
        }
        slow_path_.drain();
    }

private:
    static PairLocation location_of(Tape& tape) { return {tape.data(), tape.data() + program_bytes}; }

    void run_batch(std::size_t count) {
        for (std::size_t i = 0; i < count; ++i) {
            tape_pcs_[i] = i * tape_bytes;
        }
        const std::size_t running =
            interleave(dialect_, batch_.tapes.data(), tape_pcs_.data(), count, SlowPath::batch_steps);
        for (const TapePc tape_pc : std::span(tape_pcs_).first(running)) {
            PairLocation& location = batch_.location[tape_of(tape_pc)];
            slow_path_.add(batch_.tapes[tape_of(tape_pc)], pc_of(tape_pc), location);
            location = location_of(discarded_);
        }
    }

    void store_batch() {
        for (std::size_t i = 0; i < Batch::size; ++i) {
            batch_.location[i].store(batch_.tapes[i]);
            batch_.location[i] = location_of(discarded_);
        }
    }

    Dialect dialect_;
    VectorRoutines routines_;
    std::shared_ptr<SummaryCache> cache_;
    SlowPath slow_path_;
    Batch batch_;
    Tape discarded_{}; ///< the write-back location of a batch entry that holds no result
    std::array<TapePc, Batch::size> tape_pcs_{};
};

} // namespace

std::unique_ptr<Kernel> make_tuned_kernel(Dialect dialect, const VectorRoutines& routines) {
    return std::make_unique<TunedKernel>(dialect, routines, std::make_shared<SummaryCache>());
}

} // namespace minuend::soup
