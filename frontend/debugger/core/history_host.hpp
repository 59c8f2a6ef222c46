#pragma once

#include "core/machine.hpp"
#include "machines/state/host_log.hpp"

#include <utility>

namespace minuend::debug {

/// One stream of text to or from the guest, with a position that follows the machine through the history.
/// Only the latest text is kept.
class Transcript {
public:
    static constexpr std::size_t kept_bytes = 1 << 20;

    /// Advances over `text`, and returns the part of it that is new rather than replayed.
    std::string_view pass(std::string_view text);
    /// The text up to the position.
    std::string_view text() const;
    std::uint64_t position() const { return position_; }
    /// The furthest position reached.
    std::uint64_t end() const { return start_ + kept_.size(); }
    void seek(std::uint64_t position) { position_ = position; }
    void drop_ahead();

private:
    std::string kept_;
    std::uint64_t start_ = 0;
    std::uint64_t position_ = 0;
};

/// Replaces a machine's host while it exists. It records new queries, and answers repeated ones from its log,
/// so replayed steps neither query the real host nor print or play again.
class HistoryHost : public Host {
public:
    struct Position {
        std::uint64_t queries = 0;
        HostLog::State state;
        std::uint64_t input = 0;
        std::uint64_t output = 0;
        std::uint64_t log = 0;
        std::uint64_t frames = 0;
    };

    explicit HistoryHost(Board& board);
    HistoryHost(const HistoryHost&) = delete;
    HistoryHost& operator=(const HistoryHost&) = delete;
    ~HistoryHost() override { board_.host = &outer_; }

    Input read(Channel channel, const Counters& at) override;
    std::chrono::nanoseconds now(const Counters& at) override;
    void write(std::string_view bytes) override;
    void log(std::string_view text) override;
    void play(std::span<const AudioFrame> frames) override;
    /// Sleeping does not affect the guest's state, so it is not recorded.
    bool rest(std::chrono::nanoseconds duration) override { return outer_.rest(duration); }

    /// Queues input, which the guest reads before any from the real host.
    void offer(std::string_view text);
    /// The recorded and queued text that the guest has yet to read.
    std::string text_ahead() const;
    /// Whether the history holds reads or output after this moment.
    bool has_more() const { return last_read_ > queries_ || output_.position() != output_.end(); }
    /// Whether the last read since the previous call was answered from the record.
    bool take_replayed() { return std::exchange(replayed_, false); }

    Position position() const;
    void seek(const Position& position);
    /// Discards what follows this moment. If `keep_input`, its input is queued again.
    void drop_ahead(bool keep_input);
    void drop_before(const Position& position) { answers_.drop_before(position.queries + 1); }
    std::uint64_t bytes() const { return answers_.events().size() * sizeof(HostEvents::Event); }

    const Transcript& input() const { return input_; }
    const Transcript& output() const { return output_; }

private:
    struct Queued {
        Channel channel;
        std::int32_t value;
        std::uint64_t stamp = 0; ///< if it comes from the log
    };

    /// Counts a call of read() or now(). Returns whether it has been answered before.
    bool next_query();
    /// The recorded input after this moment, in the order in which it was read.
    std::vector<Queued> input_ahead() const;

    Board& board_;
    Host& outer_;
    /// Stamped with the number of the query, from 1. An instruction count would not do: the debugger can
    /// stop between two queries of one instruction.
    HostLog answers_;
    std::uint64_t queries_ = 0;       ///< made by this moment
    std::uint64_t last_query_ = 0;    ///< the latest that has been answered
    std::uint64_t last_read_ = 0;     ///< the latest of those that was a read()
    std::uint64_t frames_ = 0;        ///< of sound, by this moment
    std::uint64_t frames_played_ = 0; ///< by the real host
    /// The first reading less virtual time. A restored machine's virtual clock may run ahead by a fixed
    /// amount.
    std::optional<std::chrono::nanoseconds> virtual_lead_;
    Transcript input_;
    Transcript output_;
    Transcript log_;
    std::deque<Queued> offered_;
    bool replayed_ = false;
};

} // namespace minuend::debug
