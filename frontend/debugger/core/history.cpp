#include "frontend/debugger/core/history.hpp"

#include "core/archive.hpp"
#include "machines/snapshot.hpp"

#include <algorithm>

namespace minuend::debug {

namespace {

// A step back replays up to one interval. Slow saves lengthen it, to bound the share of time they take.
constexpr std::chrono::milliseconds checkpoint_interval{30};
constexpr int run_time_per_save = 4;
constexpr std::chrono::milliseconds min_saved_time{2};

} // namespace

History::History(Inspector& inspector, std::uint64_t max_bytes)
    : inspector_(inspector), max_bytes_(max_bytes), host_(inspector.machine().board()) {
    save(false);
}

Stop History::advance(std::uint64_t until, const RunFunction& run_to) {
    const auto next = checkpoints_.upper_bound(now());
    const auto change =
        std::find_if(next, checkpoints_.end(), [](const auto& entry) { return entry.second.is_change; });
    const bool meets_change = change != checkpoints_.end();

    host_.take_replayed();
    const Clock::time_point begin = Clock::now();
    Stop stop = run_to(meets_change ? std::min(until, change->first) : until);
    run_time_ += Clock::now() - begin;
    if (stop == Stop::resting && now() <= present_) {
        stop = Stop::limit;
    }
    present_ = present();
    // The guest waited here in the first run, but the input that came next is recorded, so go on.
    if (host_.take_replayed() && stop != Stop::halted && stop != Stop::fault) {
        stop = Stop::limit;
    }

    if (meets_change && now() == change->first) {
        load(change->second);
        return Stop::limit;
    }
    if (next != checkpoints_.end() && now() >= next->first) {
        run_time_ = {};
    } else if (run_time_ > std::max<Clock::duration>(checkpoint_interval, run_time_per_save * save_cost_) &&
               stop != Stop::fault) {
        checkpoint_if_worthwhile();
    }
    // The host log can be trimmed only at a checkpoint, so add one if the log is what exceeds the limit.
    keep_within_bounds();
    if (bytes() > max_bytes_ && host_.bytes() > max_bytes_ / 8 && now() == present_ &&
        !checkpoints_.contains(now()) && inspector_.between_steps() && stop != Stop::fault) {
        save(false);
    }
    return stop;
}

History::Checkpoints::iterator History::at_or_before(std::uint64_t step) {
    return std::prev(checkpoints_.upper_bound(std::max(step, start())));
}

bool History::must_rewind_for(std::uint64_t step) {
    const bool has_passed = inspector_.between_steps() ? now() > step : now() >= step;
    return has_passed || at_or_before(step)->first > now();
}

void History::rewind_to_cycle(std::uint64_t cycle) {
    const auto after = std::find_if(std::next(checkpoints_.begin()), checkpoints_.end(),
                                    [&](const auto& entry) { return entry.second.cycles > cycle; });
    load(std::prev(after)->second);
}

void History::checkpoint_if_worthwhile() {
    if (run_time_ > std::max<Clock::duration>(min_saved_time, save_cost_) && inspector_.between_steps() &&
        !checkpoints_.contains(now())) {
        save(false);
    }
}

void History::record_change(bool keep_input) {
    while (!checkpoints_.empty() && checkpoints_.rbegin()->first >= now()) {
        drop(std::prev(checkpoints_.end()));
    }
    host_.drop_ahead(keep_input);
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
    checkpoints_[now()] = {states_.add(scratch_), host_.position(), machine.counters().cycles, is_change};
    keep_within_bounds();
    run_time_ = {};
    // The first save copies every chunk, so its time does not predict the next one's.
    save_cost_ = checkpoints_.size() == 1 ? save_cost_ : Clock::now() - begin;
}

void History::load(const Checkpoint& checkpoint) {
    present_ = present();
    StateStore::read(checkpoint.state, scratch_);
    load_state(inspector_.machine(), scratch_);
    inspector_.restored();
    host_.seek(checkpoint.host);
    run_time_ = {};
}

void History::drop(Checkpoints::iterator checkpoint) {
    states_.release(checkpoint->second.state);
    checkpoints_.erase(checkpoint);
}

/// The checkpoint whose removal leaves the smallest gap relative to its distance from now().
History::Checkpoints::iterator History::cheapest_to_drop() {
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
        const auto victim = cheapest_to_drop();
        const bool may_drop_oldest = at_or_before(now()) != checkpoints_.begin();
        const bool log_is_large = may_drop_oldest && host_.bytes() > max_bytes_ / 2;
        if (victim != checkpoints_.end() && !log_is_large) {
            drop(victim);
        } else if (may_drop_oldest) {
            drop(checkpoints_.begin());
            host_.drop_before(checkpoints_.begin()->second.host);
        } else {
            return;
        }
    }
}

} // namespace minuend::debug
