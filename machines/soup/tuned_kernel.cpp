#include "machines/soup/tuned_kernel.hpp"

#include "machines/soup/long_runs.hpp"

#include <algorithm>

namespace minuend::soup {
namespace {

/// Most random tapes halt within a few opening rounds over their batch; the rest go to LongRuns.
class TunedKernel : public Kernel {
public:
    TunedKernel(Dialect dialect, const VectorRoutines& routines, std::shared_ptr<SummaryTree> tree)
        : dialect_(dialect), routines_(routines), tree_(std::move(tree)),
          long_runs_(dialect, routines, *tree_, step_limit - opening_rounds) {
        batch_.homes.fill(homes_in(discarded_));
    }

    std::unique_ptr<Kernel> make_colleague() const override {
        return std::make_unique<TunedKernel>(dialect_, routines_, tree_);
    }

    void tidy() override { tree_->clear_if_full(); }

    void fill(std::uint64_t counter, std::span<std::uint8_t> bytes) override {
        routines_.fill(counter, bytes);
    }

    void shuffle(std::uint64_t seed, std::uint64_t epoch, std::span<std::uint32_t> order) override {
        routines_.shuffle(seed, epoch, order);
    }

    void react(const Pairs& pairs) override {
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
        long_runs_.drain();
        send_batch_home();
    }

    void run(std::span<Tape> tapes) override {
        for (std::size_t first = 0; first < tapes.size(); first += Batch::size) {
            const std::size_t count = std::min(Batch::size, tapes.size() - first);
            for (std::size_t i = 0; i < count; ++i) {
                batch_.tapes[i] = tapes[first + i];
                batch_.homes[i] = homes_in(tapes[first + i]);
            }
            run_batch(count);
            send_batch_home();
        }
        long_runs_.drain();
    }

private:
    static constexpr unsigned opening_rounds = 16;
    static_assert(opening_rounds % LongRuns::stride == 0);

    static Homes homes_in(Tape& tape) { return {tape.data(), tape.data() + program_bytes}; }

    void run_batch(std::size_t count) {
        for (std::size_t i = 0; i < count; ++i) {
            cursors_[i] = i * tape_bytes;
        }
        const std::size_t running =
            interleave(dialect_, batch_.tapes.data(), cursors_.data(), count, opening_rounds);
        for (const Cursor cursor : std::span(cursors_).first(running)) {
            Homes& homes = batch_.homes[tape_of(cursor)];
            long_runs_.add(batch_.tapes[tape_of(cursor)], pc_of(cursor), homes);
            homes = homes_in(discarded_);
        }
    }

    void send_batch_home() {
        for (std::size_t i = 0; i < Batch::size; ++i) {
            batch_.homes[i].store(batch_.tapes[i]);
            batch_.homes[i] = homes_in(discarded_);
        }
    }

    Dialect dialect_;
    VectorRoutines routines_;
    std::shared_ptr<SummaryTree> tree_;
    LongRuns long_runs_;
    Batch batch_;
    Tape discarded_{}; ///< the home of a tape that has nothing to bring back
    std::array<Cursor, Batch::size> cursors_{};
};

} // namespace

std::unique_ptr<Kernel> make_tuned_kernel(Dialect dialect, const VectorRoutines& routines) {
    return std::make_unique<TunedKernel>(dialect, routines, std::make_shared<SummaryTree>());
}

} // namespace minuend::soup
