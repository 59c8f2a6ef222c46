#include "frontend/debugger/core/history_host.hpp"

#include <algorithm>

namespace minuend::debug {

namespace {

/// Recorded in place of a time that follows from the cycle count, so that virtual time adds no events.
constexpr std::chrono::seconds virtual_time_marker{-1};

} // namespace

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

HistoryHost::HistoryHost(Board& board) : board_(board), outer_(*board.host) {
    board.host = this;
}

bool HistoryHost::next_query() {
    const bool is_repeated = ++queries_ <= last_query_;
    last_query_ = std::max(last_query_, queries_);
    return is_repeated;
}

Input HistoryHost::read(Channel channel, const Counters& at) {
    // Offered text is recorded as bytes, even if it goes to a port that also takes keys.
    const bool takes_bytes = channel != Channel::keys;
    Input input;
    replayed_ = next_query();
    if (replayed_) {
        const bool is_byte = takes_bytes && answers_.due(static_cast<std::size_t>(Channel::bytes), queries_);
        channel = is_byte ? Channel::bytes : channel;
        input = answers_.replay(channel, queries_);
    } else {
        const auto offer = std::ranges::find_if(offered_, [&](const Queued& queued) {
            return queued.channel == channel || (queued.channel == Channel::bytes && takes_bytes);
        });
        if (offer == offered_.end()) {
            input = outer_.read(channel, at);
        } else {
            channel = offer->channel;
            input = {Input::Status::ready, offer->value};
            offered_.erase(offer);
        }
        answers_.record(channel, input, last_read_ = queries_);
    }
    if (input.status == Input::Status::ready && channel == Channel::bytes) {
        const auto byte = static_cast<char>(input.value);
        input_.pass({&byte, 1});
    }
    return input;
}

std::chrono::nanoseconds HistoryHost::now(const Counters& at) {
    const std::chrono::nanoseconds by_cycles = virtual_time(at.cycles, board_.description.clock_rate);
    std::chrono::nanoseconds time{};
    if (next_query()) {
        time = answers_.replay_time(queries_).value_or(virtual_time_marker);
    } else {
        time = outer_.now(at);
        virtual_lead_ = virtual_lead_.value_or(advanced(time, -by_cycles));
        time = answers_.record_time(time == advanced(by_cycles, *virtual_lead_) ? virtual_time_marker : time,
                                    queries_);
    }
    return time == virtual_time_marker
               ? advanced(by_cycles, virtual_lead_.value_or(std::chrono::nanoseconds()))
               : time;
}

void HistoryHost::write(std::string_view bytes) {
    if (const std::string_view fresh = output_.pass(bytes); !fresh.empty()) {
        outer_.write(fresh);
    }
}

void HistoryHost::log(std::string_view text) {
    if (const std::string_view fresh = log_.pass(text); !fresh.empty()) {
        outer_.log(fresh);
    }
}

void HistoryHost::play(std::span<const AudioFrame> frames) {
    const std::uint64_t repeated = std::min<std::uint64_t>(frames_played_ - frames_, frames.size());
    frames_ += frames.size();
    frames_played_ = std::max(frames_played_, frames_);
    if (repeated != frames.size()) {
        outer_.play(frames.subspan(repeated));
    }
}

void HistoryHost::offer(std::string_view text) {
    for (const char byte : text) {
        offered_.push_back({Channel::bytes, static_cast<std::uint8_t>(byte)});
    }
}

std::vector<HistoryHost::Queued> HistoryHost::input_ahead() const {
    std::vector<Queued> found;
    for (const Channel channel : {Channel::bytes, Channel::keys, Channel::bytes_or_keys}) {
        for (const auto& [stamp, value] : answers_.events().channels[static_cast<std::size_t>(channel)]) {
            if (stamp > queries_ && value < HostEvents::now_pending) {
                found.push_back({channel, static_cast<std::int32_t>(value), stamp});
            }
        }
    }
    std::ranges::sort(found, {}, &Queued::stamp);
    return found;
}

std::string HistoryHost::text_ahead() const {
    std::vector<Queued> answers = input_ahead();
    answers.insert(answers.end(), offered_.begin(), offered_.end());
    std::string text;
    for (const Queued& answer : answers) {
        if (answer.channel == Channel::bytes) {
            text += static_cast<char>(answer.value);
        }
    }
    return text;
}

HistoryHost::Position HistoryHost::position() const {
    return {queries_, answers_.state(), input_.position(), output_.position(), log_.position(), frames_};
}

void HistoryHost::seek(const Position& position) {
    queries_ = position.queries;
    answers_.seek(queries_ + 1, position.state);
    input_.seek(position.input);
    output_.seek(position.output);
    log_.seek(position.log);
    frames_ = position.frames;
}

void HistoryHost::drop_ahead(bool keep_input) {
    if (keep_input) {
        const std::vector<Queued> unread = input_ahead();
        offered_.insert(offered_.begin(), unread.begin(), unread.end());
    } else {
        offered_.clear();
    }
    answers_.truncate();
    last_query_ = queries_;
    frames_played_ = frames_;
    last_read_ = std::min(last_read_, queries_);
    for (Transcript* transcript : {&input_, &output_, &log_}) {
        transcript->drop_ahead();
    }
}

} // namespace minuend::debug
