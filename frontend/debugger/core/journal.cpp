#include "frontend/debugger/core/journal.hpp"

#include <algorithm>
#include <utility>

namespace minuend::debug {

namespace {

/// Stands for a reading that follows from the cycle count, so that such readings are all alike.
constexpr AnswerLog::Answer virtual_reading{0, Input::Status::pending};
/// A guest may read the host's clock millions of times a second, so it is shown one that ticks slowly.
constexpr std::chrono::milliseconds clock_tick{1};

} // namespace

AnswerLog::Answer AnswerLog::replay() {
    while (runs_[next_run_].end <= position_) {
        ++next_run_;
    }
    ++position_;
    return runs_[next_run_].answer;
}

void AnswerLog::append(const Answer& answer) {
    if (runs_.empty() || runs_.back().answer != answer) {
        runs_.push_back({answer});
    }
    runs_.back().end = ++position_;
}

void AnswerLog::seek(std::uint64_t position) {
    position_ = position;
    next_run_ = std::ranges::lower_bound(runs_, position, {}, &Run::end) - runs_.begin();
}

std::vector<AnswerLog::Answer> AnswerLog::values_ahead() const {
    std::vector<Answer> values;
    std::uint64_t from = position_;
    for (auto run = std::ranges::upper_bound(runs_, from, {}, &Run::end); run != runs_.end(); ++run) {
        if (run->answer.status == Input::Status::ready) {
            values.insert(values.end(), run->end - from, run->answer);
        }
        from = run->end;
    }
    return values;
}

void AnswerLog::drop_ahead() {
    if (!at_end()) {
        seek(position_);
        runs_.resize(next_run_ + 1);
        runs_.back().end = position_;
    }
}

void AnswerLog::drop_before(std::uint64_t position) {
    runs_.erase(runs_.begin(), std::ranges::lower_bound(runs_, position, {}, &Run::end));
    seek(position_);
}

std::string_view Transcript::pass(std::string_view text) {
    const std::string_view fresh = text.substr(std::min<std::uint64_t>(end() - position_, text.size()));
    position_ += text.size();
    kept_ += fresh;
    if (kept_.size() > 2 * kept_bytes) {
        start_ += kept_.size() - kept_bytes;
        kept_.erase(0, kept_.size() - kept_bytes);
    }
    return fresh;
}

std::string_view Transcript::text() const {
    return std::string_view(kept_).substr(0, position_ - std::min(position_, start_));
}

void Transcript::drop_ahead() {
    kept_.resize(text().size());
    start_ = std::min(start_, position_);
}

Journal::Journal(Board& board) : board_(board), outer_(*board.host) {
    board.host = this;
}

AnswerLog::Answer Journal::fresh_input(Channel channel, const Counters& at) {
    const auto offer = std::ranges::find_if(offered_, [&](const AnswerLog::Answer& answer) {
        return answer.channel == channel ||
               (answer.channel == Channel::bytes && channel == Channel::bytes_or_keys);
    });
    if (offer == offered_.end()) {
        const Input input = outer_.read(channel, at);
        return {input.value, input.status, channel};
    }
    const AnswerLog::Answer answer = *offer;
    offered_.erase(offer);
    return answer;
}

Input Journal::read(Channel channel, const Counters& at) {
    replayed_ = !reads_.at_end();
    const AnswerLog::Answer answer = replayed_ ? reads_.replay() : fresh_input(channel, at);
    if (!replayed_) {
        reads_.append(answer);
    }
    if (answer.status == Input::Status::ready && answer.channel == Channel::bytes) {
        const auto byte = static_cast<char>(answer.value);
        input_.pass({&byte, 1});
    }
    return {answer.status, static_cast<std::int32_t>(answer.value)};
}

std::chrono::nanoseconds Journal::now(const Counters& at) {
    const std::chrono::nanoseconds by_cycles = virtual_time(at.cycles, board_.description.clock_rate);
    if (!clock_.at_end()) {
        const AnswerLog::Answer answer = clock_.replay();
        return answer == virtual_reading ? by_cycles : std::chrono::nanoseconds(answer.value);
    }
    const std::chrono::nanoseconds time = outer_.now(at);
    if (time == by_cycles) {
        clock_.append(virtual_reading);
        return time;
    }
    if (time < last_reading_ || time - last_reading_ >= clock_tick) {
        last_reading_ = time;
    }
    clock_.append({last_reading_.count()});
    return last_reading_;
}

void Journal::write(std::string_view bytes) {
    if (const std::string_view fresh = output_.pass(bytes); !fresh.empty()) {
        outer_.write(fresh);
    }
}

void Journal::log(std::string_view text) {
    if (const std::string_view fresh = log_.pass(text); !fresh.empty()) {
        outer_.log(fresh);
    }
}

void Journal::offer(std::string_view text) {
    for (const char byte : text) {
        offered_.push_back({static_cast<std::uint8_t>(byte)});
    }
}

std::string Journal::text_ahead() const {
    std::vector<AnswerLog::Answer> answers = reads_.values_ahead();
    answers.insert(answers.end(), offered_.begin(), offered_.end());
    std::string text;
    for (const AnswerLog::Answer& answer : answers) {
        if (answer.channel == Channel::bytes) {
            text += static_cast<char>(answer.value);
        }
    }
    return text;
}

bool Journal::take_replayed() {
    return std::exchange(replayed_, false);
}

Journal::Position Journal::position() const {
    return {reads_.position(), clock_.position(), input_.position(), output_.position(), log_.position()};
}

void Journal::seek(const Position& position) {
    reads_.seek(position.reads);
    clock_.seek(position.clock);
    input_.seek(position.input);
    output_.seek(position.output);
    log_.seek(position.log);
}

void Journal::drop_ahead(bool keep_input) {
    if (keep_input) {
        const std::vector<AnswerLog::Answer> unread = reads_.values_ahead();
        offered_.insert(offered_.begin(), unread.begin(), unread.end());
    } else {
        offered_.clear();
    }
    for (AnswerLog* answers : {&reads_, &clock_}) {
        answers->drop_ahead();
    }
    for (Transcript* transcript : {&input_, &output_, &log_}) {
        transcript->drop_ahead();
    }
}

void Journal::drop_before(const Position& position) {
    reads_.drop_before(position.reads);
    clock_.drop_before(position.clock);
}

} // namespace minuend::debug
