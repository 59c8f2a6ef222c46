#pragma once

#include "machines/state/recording.hpp"

#include <exception>

namespace minuend {

/// Gives a machine the input and clock readings of a recording. Run the machine up to
/// Recording::limits(); go on after Stop::resting, and after Stop::waiting if skip_ahead() agrees.
class ReplayHost : public Host, private HostLog {
public:
    /// `outer` gets the guest's output, and supplies virtual time. It must outlive this.
    ReplayHost(const Recording& recording, Host& outer);

    /// Makes the next input due now, for a guest that waits for it sooner than the recorded one did.
    /// False if there is no more.
    bool skip_ahead();
    /// Call it after each run of the machine. Throws Error if the recording has proved to be damaged.
    void check() const;
    /// The recorded clock reading that the guest was last given, if any.
    std::optional<std::chrono::nanoseconds> last_time() const { return state().time; }

    Input read(Channel channel, const Counters& at) override;
    std::chrono::nanoseconds now(const Counters& at) override;
    void write(std::string_view bytes) override { outer_.write(bytes); }
    void log(std::string_view text) override { outer_.log(text); }
    bool rest(std::chrono::nanoseconds duration) override;
    void play(std::span<const AudioFrame> frames) override { outer_.play(frames); }

private:
    /// Each stream is read separately, so that only one block of it is in memory however far the others
    /// have got.
    struct StreamReader {
        BlockReader blocks;
        RunMark mark; ///< of the last block read
        bool has_ended = false;
    };

    bool refill(std::size_t stream, std::uint64_t stamp, HostEvents::Stream& events) override;

    Host& outer_;
    bool virtual_clock_;
    std::chrono::nanoseconds virtual_lead_;
    std::vector<StreamReader> readers_;
    Channel last_channel_ = Channel::bytes;
    bool skipping_ = false;
    std::exception_ptr failure_;
};

} // namespace minuend
