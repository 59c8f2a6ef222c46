#pragma once

#include "core/types.hpp"

#include <array>
#include <functional>
#include <optional>
#include <vector>

namespace minuend {

class Archive;
struct Board;

/// What an event's delay is counted in. Subtractions are counted only while interrupts are enabled.
enum class Timebase : std::uint8_t { cycles, subtractions, positive_results };

/// The timed events of one board. The CPU runs those that are due at the end of each instruction, and a fast
/// engine stops short of the next one.
class Scheduler {
public:
    /// The cycle count at which the next event is due, or `unlimited`.
    std::uint64_t next_cycle() const { return next_[by_cycles]; }
    void run_cycle_events(std::uint64_t cycles) {
        if (cycles >= next_[by_cycles]) {
            run_due(by_cycles, cycles);
        }
    }

    /// Which subtractions the events count, if any event does.
    std::optional<Timebase> counted() const { return counted_; }
    /// The subtractions counted so far. It is not saved, so only its differences have a meaning.
    std::uint64_t count() const { return count_; }
    std::uint64_t counts_before_event() const { return next_[by_count] - count_ - 1; }
    /// Adds subtractions to the count, and runs the events that are then due.
    void add_counts(std::uint64_t counts) {
        count_ += counts;
        if (count_ >= next_[by_count]) {
            run_due(by_count, count_);
        }
    }

    bool has_events() const { return !events_.empty(); }
    std::uint64_t events_run() const { return events_run_; }

private:
    friend class Event;

    enum Queue : std::uint8_t { by_cycles, by_count };
    struct Entry {
        Queue queue = by_cycles;
        std::function<void()> handler;
        std::uint64_t due = unlimited;
    };

    void set_due(Entry& event, std::uint64_t due);
    void run_due(Queue queue, std::uint64_t now);

    std::vector<Entry> events_;
    std::array<std::uint64_t, 2> next_{unlimited, unlimited};
    std::array<std::optional<std::uint64_t>, 2> running_due_; ///< of the event whose handler is running
    std::optional<Timebase> counted_;
    std::uint64_t count_ = 0;
    std::uint64_t events_run_ = 0;
};

/// A device's timed callback. Make it in the device's constructor, and list it in the device's `serialize`.
/// Events that are due together run in order of time, and then in the order in which they were made.
class Event {
public:
    /// Throws Error if another event counts the other kind of subtraction.
    Event(Board& board, std::function<void()> handler, Timebase timebase = Timebase::cycles);

    /// The handler will run at the end of the first instruction that is at least `delay` from now, in place
    /// of any earlier schedule. Within a handler, now is when its event was due, so a periodic event does not
    /// drift. A delay of 0 counts as 1.
    void schedule(std::uint64_t delay);
    void cancel();
    bool is_scheduled() const { return entry().due != unlimited; }
    /// The time until a scheduled event is due; 0 if it is overdue.
    std::uint64_t remaining() const;

    void serialize(Archive& archive);

private:
    Scheduler::Entry& entry() const;
    std::uint64_t now() const;

    Board& board_;
    std::size_t index_;
};

} // namespace minuend
