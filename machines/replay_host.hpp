#pragma once

#include "machines/recording.hpp"

namespace minuend {

/// Gives a machine the input and clock readings of a recording. Run the machine up to
/// Recording::limits(); go on after Stop::resting, and after Stop::waiting if skip_ahead() agrees.
class ReplayHost : public Host {
public:
    /// `outer` takes the guest's output, and tells the time if that was virtual. Both must outlive this.
    ReplayHost(const Recording& recording, Host& outer) : recording_(recording), outer_(outer) {}

    /// Makes the next input due now, for a guest that waits for it sooner than the recorded one did.
    /// False if there is no more.
    bool skip_ahead();

    Input read(Channel channel, const Counters& at) override;
    std::chrono::nanoseconds now(const Counters& at) override;
    void write(std::string_view bytes) override { outer_.write(bytes); }
    void log(std::string_view text) override { outer_.log(text); }
    bool rest(std::chrono::nanoseconds duration) override;

private:
    const Recording& recording_;
    Host& outer_;
    std::array<std::size_t, 3> next_input_{};
    std::array<bool, 3> ended_{};
    std::size_t last_channel_ = 0;
    bool skipping_ = false;
    std::size_t next_reading_ = 0;
};

} // namespace minuend
