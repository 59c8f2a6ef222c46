#include "machines/soup/long_runs.hpp"

#include <bit>

namespace minuend::soup {

LongRuns::LongRuns(Dialect dialect, const VectorRoutines& routines, SummaryTree& tree, unsigned max_steps)
    : dialect_(dialect), max_strides_(max_steps / stride), cache_(dialect, routines, tree, max_steps) {}

void LongRuns::add(const Tape& tape, unsigned pc, const Homes& homes) {
    const auto link = cache_.finish_run(tape, pc, homes);
    if (!link) {
        return;
    }
    while (count_ == capacity) {
        advance();
    }
    const unsigned slot = std::countr_one(occupied_);
    occupied_ |= 1U << slot;
    tapes_[slot] = tape;
    runs_[slot] = {tape, pc, 0, 0, max_strides_, *link, homes};
    cursors_[count_++] = slot * tape_bytes + pc;
}

void LongRuns::drain() {
    while (count_ != 0) {
        advance();
    }
}

void LongRuns::advance() {
    const std::size_t running = interleave(dialect_, tapes_.data(), cursors_.data(), count_, stride);
    std::uint32_t ended = occupied_;
    count_ = 0;
    for (std::size_t i = 0; i < running; ++i) {
        if (count_stride(cursors_[i])) {
            ended &= ~(1U << tape_of(cursors_[i]));
            cursors_[count_++] = cursors_[i];
        }
    }
    for (; ended != 0; ended &= ended - 1) {
        retire(std::countr_zero(ended));
    }
}

bool LongRuns::count_stride(Cursor cursor) {
    const Tape& tape = tapes_[tape_of(cursor)];
    Run& run = runs_[tape_of(cursor)];
    ++run.strides;
    if (pc_of(cursor) == run.landmark_pc && tape == run.landmark) {
        const unsigned lap = run.strides - run.landmark_strides;
        run.last_stride = run.strides + (run.last_stride - run.strides) % lap;
    } else if ((run.strides & (run.strides - 1)) == 0) {
        run.landmark = tape;
        run.landmark_pc = pc_of(cursor);
        run.landmark_strides = run.strides;
    }
    return run.strides != run.last_stride;
}

void LongRuns::retire(std::size_t slot) {
    const Run& run = runs_[slot];
    run.homes.store(tapes_[slot]);
    cache_.note_run(run.link, run.strides * stride);
    occupied_ &= ~(1U << slot);
}

} // namespace minuend::soup
