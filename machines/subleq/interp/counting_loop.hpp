#pragma once

#include "machines/subleq/interp/budget.hpp"

namespace minuend::subleq {

/// Instructions that are accounted for without being run.
struct SkippedWork {
    Counters counters;
    std::uint64_t timer_counts = 0;

    void add(const SkippedWork& more, std::uint64_t times = 1) {
        counters.instructions += more.counters.instructions * times;
        counters.cycles += more.counters.cycles * times;
        timer_counts += more.timer_counts * times;
    }
    /// How many times `more`, of at least one instruction, can be added without passing `limit`.
    std::uint64_t room_for(const SkippedWork& more, const SkippedWork& limit) const {
        return std::min(
            {(limit.counters.instructions - counters.instructions) / more.counters.instructions,
             (limit.counters.cycles - counters.cycles) / more.counters.cycles,
             more.timer_counts == 0 ? unlimited : (limit.timer_counts - timer_counts) / more.timer_counts});
    }
};

/// A kernel's idle loop: each iteration enables interrupts and updates a few counters, and only an interrupt
/// can end it.
///
/// The loop is partially evaluated. Words that differ between iterations are *variables*, and all else is
/// taken as constant. What remains is a small graph of subtractions on the variables, which gives the exact
/// effect of an iteration. Both sides of each branch on a variable are followed, and every path must come
/// back to the loop's head without using a device, so a loop that can end by itself never qualifies.
class CountingLoop {
public:
    /// Analyses the loop whose head is the present PC, which must follow an instruction that enables
    /// interrupts. No path may be longer than `max_length`. Adds the instructions that it evaluates to
    /// `work`.
    static std::optional<CountingLoop> analyse(const SubleqMachine& machine, const PlainMemory& memory,
                                               std::uint64_t max_length, std::uint64_t& work);

    Address head() const { return head_; }
    /// About the instructions of its longest iteration.
    std::uint64_t length() const { return length_; }
    /// Whether every constant, the code included, has the value that the analysis found.
    bool matches_memory() const;
    /// Applies as many whole iterations as fit within `limit` to the variables in memory. The machine must be
    /// at the head, and matches_memory() must hold. The caller retires the result.
    SkippedWork skip(SubleqMachine& machine, const SkippedWork& limit) const;

private:
    class Analysis;

    /// An index into the values of the words that the loop writes. Slot 0 always holds 0. A value is kept in
    /// the top bits of its slot, so that words of any width wrap and have their sign in the same place.
    using Slot = std::uint16_t;
    using Values = std::vector<std::uint32_t>;

    /// `target = minuend - subtrahend + constant`
    struct Operation {
        Slot target = 0;
        Slot minuend = 0;
        Slot subtrahend = 0;
        bool is_counted = false; ///< a positive result advances the timer
        std::uint32_t constant = 0;
    };
    /// Block 0 starts an iteration, and going on to block 0 ends it.
    struct Block {
        std::vector<Operation> operations;
        SkippedWork work;
        Slot tested = 0;
        std::array<std::uint32_t, 2> next{}; ///< by whether `tested` is positive
        /// If not 0, the block only takes this from `tested`, and repeats while that is positive.
        std::uint32_t countdown = 0;
    };
    struct Constant {
        const std::uint8_t* storage = nullptr;
        Word value = 0;
    };
    struct Variable {
        Address address = 0;
        const std::uint8_t* storage = nullptr;
        Slot slot = 0;
    };

    /// Returns nothing if the iteration needs more than `blocks_left`.
    std::optional<SkippedWork> iterate(Values& values, std::uint64_t& blocks_left) const;

    Address head_ = 0;
    std::uint64_t length_ = 0;
    unsigned word_bytes_ = 0;
    std::size_t slots_ = 0;
    std::vector<Block> blocks_;
    std::vector<Constant> constants_;
    std::vector<Variable> variables_;
};

} // namespace minuend::subleq
