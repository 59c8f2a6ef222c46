#pragma once

#include "core/machine.hpp"

#include <deque>

namespace minuend::debug {

/// A host's answers to one kind of question, in order. Equal neighbours share an entry, as an idle guest
/// asks the same thing millions of times.
class AnswerLog {
public:
    struct Answer {
        std::int64_t value = 0;
        Input::Status status = Input::Status::ready;
        Channel channel = Channel::bytes;
        bool operator==(const Answer&) const = default;
    };

    /// How many answers have been given since the log began.
    std::uint64_t position() const { return position_; }
    bool at_end() const { return runs_.empty() || position_ == runs_.back().end; }
    std::uint64_t bytes() const { return runs_.size() * sizeof(Run); }

    /// Not at the end.
    Answer replay();
    /// Only at the end.
    void append(const Answer& answer);
    void seek(std::uint64_t position);
    /// The answers still to be replayed that carry a value.
    std::vector<Answer> values_ahead() const;
    void drop_ahead();
    void drop_before(std::uint64_t position);

private:
    struct Run {
        Answer answer;
        std::uint64_t end = 0; ///< the position after its last answer
    };

    std::deque<Run> runs_;
    std::size_t next_run_ = 0; ///< never past the run that holds `position_`
    std::uint64_t position_ = 0;
};

/// Text that has passed between the guest and the host, of which only the latest is kept.
class Transcript {
public:
    static constexpr std::size_t kept_bytes = 1 << 20;

    /// Returns the part that has not been through here before.
    std::string_view pass(std::string_view text);
    /// What had passed by the moment that the machine is at.
    std::string_view text() const;
    std::uint64_t position() const { return position_; }
    /// How much has ever passed.
    std::uint64_t end() const { return start_ + kept_.size(); }
    void seek(std::uint64_t position) { position_ = position; }
    void drop_ahead();

private:
    std::string kept_;
    std::uint64_t start_ = 0;
    std::uint64_t position_ = 0;
};

/// Stands between a machine and its host for as long as it lives. A stretch that is run again gets the
/// same answers as the first time, and the host hears nothing of it.
class Journal : public Host {
public:
    struct Position {
        std::uint64_t reads = 0;
        std::uint64_t clock = 0;
        std::uint64_t input = 0;
        std::uint64_t output = 0;
        std::uint64_t log = 0;
    };

    explicit Journal(Board& board);
    Journal(const Journal&) = delete;
    Journal& operator=(const Journal&) = delete;
    ~Journal() override { board_.host = &outer_; }

    Input read(Channel channel, const Counters& at) override;
    std::chrono::nanoseconds now(const Counters& at) override;
    void write(std::string_view bytes) override;
    void log(std::string_view text) override;
    /// A rest leaves no mark on the guest, so it needs no record.
    bool rest(std::chrono::nanoseconds duration) override { return outer_.rest(duration); }

    /// Gives the guest text, ahead of whatever the host has for it.
    void offer(std::string_view text);
    /// The text that the guest will get, from this moment on, before the host is asked.
    std::string text_ahead() const;
    /// Whether the guest has read or printed more than it has by this moment.
    bool has_more() const { return !reads_.at_end() || output_.position() != output_.end(); }
    /// Whether the last read since the previous call was answered from the record.
    bool take_replayed();

    Position position() const;
    void seek(const Position& position);
    /// Forgets what follows this moment. If `keep_input`, the guest will be given that input again.
    void drop_ahead(bool keep_input);
    void drop_before(const Position& position);
    std::uint64_t bytes() const { return reads_.bytes() + clock_.bytes(); }

    const Transcript& input() const { return input_; }
    const Transcript& output() const { return output_; }

private:
    AnswerLog::Answer fresh_input(Channel channel, const Counters& at);

    Board& board_;
    Host& outer_;
    AnswerLog reads_;
    AnswerLog clock_;
    Transcript input_;
    Transcript output_;
    Transcript log_;
    std::deque<AnswerLog::Answer> offered_;
    std::chrono::nanoseconds last_reading_{};
    bool replayed_ = false;
};

} // namespace minuend::debug
