#include "frontend/debugger/core/history.hpp"

#include "core/archive.hpp"
#include "machines/snapshot.hpp"

#include <algorithm>

namespace minuend::debug {

namespace {

// The running between two checkpoints is what a step back may have to repeat.
constexpr std::chrono::milliseconds shortest_effort{30};
constexpr int effort_per_save = 4;
constexpr std::chrono::milliseconds bookmark_effort{2};

} // namespace

History::History(Inspector& inspector, std::uint64_t max_bytes)
    : inspector_(inspector), max_bytes_(max_bytes), journal_(inspector.machine().board()) {
    save(false);
}

Stop History::advance(std::uint64_t until, const Move& move) {
    const auto next = checkpoints_.upper_bound(now());
    const auto change =
        std::find_if(next, checkpoints_.end(), [](const auto& entry) { return entry.second.is_change; });
    const bool meets_change = change != checkpoints_.end();

    journal_.take_replayed();
    const Clock::time_point begin = Clock::now();
    Stop stop = move(meets_change ? std::min(until, change->first) : until);
    effort_ += Clock::now() - begin;
    if (stop == Stop::resting && now() <= present_) {
        stop = Stop::limit;
    }
    present_ = present();
    // The guest waited here the first time, and the journal holds what came next.
    if (journal_.take_replayed() && stop != Stop::halted && stop != Stop::fault) {
        stop = Stop::limit;
    }

    if (meets_change && now() == change->first) {
        load(change->second);
        return Stop::limit;
    }
    if (next != checkpoints_.end() && now() >= next->first) {
        effort_ = {};
    } else if (effort_ > std::max<Clock::duration>(shortest_effort, effort_per_save * save_cost_) &&
               stop != Stop::fault) {
        bookmark();
    }
    // The journal grows between checkpoints too, and can be cut only at one.
    keep_within_bounds();
    if (bytes() > max_bytes_ && journal_.bytes() > max_bytes_ / 8 && now() == present_ &&
        !checkpoints_.contains(now()) && inspector_.between_steps() && stop != Stop::fault) {
        save(false);
    }
    return stop;
}

History::Checkpoints::iterator History::at_or_before(std::uint64_t step) {
    return std::prev(checkpoints_.upper_bound(std::max(step, start())));
}

void History::rewind(std::uint64_t step) {
    load(at_or_before(step)->second);
}

void History::approach(std::uint64_t step) {
    const bool has_passed = inspector_.between_steps() ? now() > step : now() >= step;
    if (has_passed || at_or_before(step)->first > now()) {
        rewind(step);
    }
}

void History::rewind_to_cycle(std::uint64_t cycle) {
    const auto after = std::find_if(std::next(checkpoints_.begin()), checkpoints_.end(),
                                    [&](const auto& entry) { return entry.second.cycles > cycle; });
    load(std::prev(after)->second);
}

void History::bookmark() {
    if (effort_ > std::max<Clock::duration>(bookmark_effort, save_cost_) && inspector_.between_steps() &&
        !checkpoints_.contains(now())) {
        save(false);
    }
}

void History::note_change(bool keep_input) {
    while (!checkpoints_.empty() && checkpoints_.rbegin()->first >= now()) {
        drop(std::prev(checkpoints_.end()));
    }
    journal_.drop_ahead(keep_input);
    present_ = now();
    inspector_.machine().state_changed();
    save(true);
}

void History::save(bool is_change) {
    const Clock::time_point begin = Clock::now();
    Machine& machine = inspector_.machine();
    scratch_.clear();
    Archive archive = Archive::saving(scratch_);
    machine.serialize(archive);
    checkpoints_[now()] = {states_.add(scratch_), journal_.position(), machine.counters().cycles, is_change};
    keep_within_bounds();
    effort_ = {};
    // The first one has everything to copy, which says little about the next.
    save_cost_ = checkpoints_.size() == 1 ? save_cost_ : Clock::now() - begin;
}

void History::load(const Checkpoint& checkpoint) {
    present_ = present();
    StateStore::read(checkpoint.state, scratch_);
    load_state(inspector_.machine(), scratch_);
    inspector_.restored();
    journal_.seek(checkpoint.journal);
    effort_ = {};
}

void History::drop(Checkpoints::iterator checkpoint) {
    states_.release(checkpoint->second.state);
    checkpoints_.erase(checkpoint);
}

/// The one that leaves the smallest gap for its distance from here, so that gaps grow with distance.
History::Checkpoints::iterator History::least_missed() {
    auto best = checkpoints_.end();
    double best_loss = 0;
    for (auto entry = std::next(checkpoints_.begin()); entry != checkpoints_.end(); ++entry) {
        if (entry->second.is_change || entry->first == now()) {
            continue;
        }
        const auto next = std::next(entry);
        const std::uint64_t gap =
            (next == checkpoints_.end() ? present() : next->first) - std::prev(entry)->first;
        const std::uint64_t distance = std::max(entry->first, now()) - std::min(entry->first, now());
        const double loss = static_cast<double>(gap) / static_cast<double>(distance);
        if (best == checkpoints_.end() || loss < best_loss) {
            best = entry;
            best_loss = loss;
        }
    }
    return best;
}

void History::keep_within_bounds() {
    while (bytes() > max_bytes_ || checkpoints_.size() > max_checkpoints) {
        const auto thinned = least_missed();
        const bool may_cut = at_or_before(now()) != checkpoints_.begin();
        const bool journal_is_large = may_cut && journal_.bytes() > max_bytes_ / 2;
        if (thinned != checkpoints_.end() && !journal_is_large) {
            drop(thinned);
        } else if (may_cut) {
            drop(checkpoints_.begin());
            journal_.drop_before(checkpoints_.begin()->second.journal);
        } else {
            return;
        }
    }
}

} // namespace minuend::debug
