#include "core/scheduler.hpp"

#include "core/archive.hpp"
#include "core/error.hpp"
#include "core/machine.hpp"

#include <algorithm>
#include <utility>

namespace minuend {

void Scheduler::set_due(Entry& event, std::uint64_t due) {
    event.due = due;
    next_.fill(unlimited);
    for (const Entry& other : events_) {
        next_[other.queue] = std::min(next_[other.queue], other.due);
    }
}

void Scheduler::run_due(Queue queue, std::uint64_t now) {
    while (next_[queue] <= now && next_[queue] != unlimited) {
        Entry& event = *std::ranges::find_if(
            events_, [&](const Entry& entry) { return entry.queue == queue && entry.due == next_[queue]; });
        running_due_[queue] = event.due;
        set_due(event, unlimited);
        ++events_run_;
        event.handler();
    }
    running_due_[queue].reset();
}

Event::Event(Board& board, std::function<void()> handler, Timebase timebase)
    : board_(board), index_(board.scheduler.events_.size()) {
    Scheduler& scheduler = board.scheduler;
    const bool by_cycles = timebase == Timebase::cycles;
    if (!by_cycles && std::exchange(scheduler.counted_, timebase).value_or(timebase) != timebase) {
        throw Error("one device counts all subtractions and another only positive results, but the CPU has "
                    "one counter");
    }
    scheduler.events_.push_back({by_cycles ? Scheduler::by_cycles : Scheduler::by_count, std::move(handler)});
}

Scheduler::Entry& Event::entry() const {
    return board_.scheduler.events_[index_];
}

std::uint64_t Event::now() const {
    return entry().queue == Scheduler::by_cycles ? board_.counters.cycles : board_.scheduler.count_;
}

void Event::schedule(std::uint64_t delay) {
    const std::uint64_t from = board_.scheduler.running_due_[entry().queue].value_or(now());
    const std::uint64_t longest = std::max<std::uint64_t>(unlimited - 1 - from, 1);
    board_.scheduler.set_due(entry(), from + std::clamp<std::uint64_t>(delay, 1, longest));
}

void Event::cancel() {
    board_.scheduler.set_due(entry(), unlimited);
}

std::uint64_t Event::remaining() const {
    return entry().due - std::min(entry().due, now());
}

void Event::serialize(Archive& archive) {
    // An event is overdue by at most the rest of an instruction. Catching up on more could take hours.
    constexpr std::uint64_t most_overdue_cycles = 1 << 20;
    bool scheduled = is_scheduled();
    std::uint64_t from_now = scheduled ? entry().due - now() : 0;
    archive(scheduled, from_now);
    if (archive.is_loading()) {
        const std::uint64_t due = now() + from_now;
        const std::uint64_t most_overdue = entry().queue == Scheduler::by_cycles ? most_overdue_cycles : 0;
        archive.require(!scheduled || due > now() || now() - due < most_overdue, "the time of an event");
        board_.scheduler.set_due(entry(), scheduled ? due : unlimited);
    }
}

} // namespace minuend
