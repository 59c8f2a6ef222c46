#include "machines/soup/slow_path.hpp"

#include <algorithm>
#include <bit>

namespace minuend::soup {
namespace {

/// Shorter runs are not worth a summary.
constexpr unsigned long_run_steps = 96;
/// One step may be traced for each this many that were executed or skipped.
constexpr unsigned trace_budget_ratio = 32;
/// The fixed cost of a trace, in steps.
constexpr unsigned trace_overhead = 1024;
constexpr std::int64_t max_trace_budget = 1 << 22;

} // namespace

void SlowPath::add(const Tape& tape, unsigned pc, const PairLocation& location) {
    const auto [hit, bucket] = cache_.find(tape, pc, routines_);
    if (hit != nullptr) {
        routines_.apply(*hit, tape, location);
        trace_budget_ += hit->steps / trace_budget_ratio;
        return;
    }
    if (trace_budget_ > 0 && cache_.is_hot(bucket)) {
        Tape traced = tape;
        PathSummary summary = summarise_run(dialect_, traced, pc, max_steps);
        trace_budget_ = std::min(trace_budget_, max_trace_budget) - trace_overhead - summary.steps;
        cache_.add(bucket, std::move(summary));
        location.store(traced);
        return;
    }
    while (count_ == capacity) {
        advance();
    }
    const unsigned slot = std::countr_one(occupied_);
    occupied_ |= 1U << slot;
    tapes_[slot] = tape;
    runs_[slot] = {tape, pc, 0, 0, max_steps / stride, bucket, location};
    tape_pcs_[count_++] = slot * tape_bytes + pc;
}

void SlowPath::drain() {
    while (count_ != 0) {
        advance();
    }
}

void SlowPath::advance() {
    const std::size_t running = interleave(dialect_, tapes_.data(), tape_pcs_.data(), count_, stride);
    std::uint32_t ended = occupied_;
    count_ = 0;
    for (std::size_t i = 0; i < running; ++i) {
        if (count_stride(tape_pcs_[i])) {
            ended &= ~(1U << tape_of(tape_pcs_[i]));
            tape_pcs_[count_++] = tape_pcs_[i];
        }
    }
    for (; ended != 0; ended &= ended - 1) {
        retire(std::countr_zero(ended));
    }
}

bool SlowPath::count_stride(TapePc tape_pc) {
    const Tape& tape = tapes_[tape_of(tape_pc)];
    Run& run = runs_[tape_of(tape_pc)];
    ++run.strides;
    if (pc_of(tape_pc) == run.saved_pc && tape == run.saved_tape) {
        const unsigned period = run.strides - run.saved_strides;
        run.last_stride = run.strides + (run.last_stride - run.strides) % period;
    } else if ((run.strides & (run.strides - 1)) == 0) {
        run.saved_tape = tape;
        run.saved_pc = pc_of(tape_pc);
        run.saved_strides = run.strides;
    }
    return run.strides != run.last_stride;
}

void SlowPath::retire(std::size_t slot) {
    const Run& run = runs_[slot];
    run.location.store(tapes_[slot]);
    if (const unsigned steps = run.strides * stride; steps >= long_run_steps) {
        trace_budget_ += steps / trace_budget_ratio;
        cache_.count_miss(run.bucket);
    }
    occupied_ &= ~(1U << slot);
}

} // namespace minuend::soup
