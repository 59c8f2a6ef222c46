#pragma once

#include "machines/state/replay_stream.hpp"

#include <exception>

namespace minuend {

/// Gives a machine the input and clock readings of a recording. Run the machine up to
/// Recording::limits(); go on after Stop::resting, and after Stop::waiting if skip_ahead() agrees.
class ReplayHost : public Host {
public:
    /// `outer` takes the guest's output, and tells the time if that was virtual. It must outlive this.
    ReplayHost(const Recording& recording, Host& outer);

    /// Makes the next input due now, for a guest that waits for it sooner than the recorded one did.
    /// False if there is no more.
    bool skip_ahead();
    /// Call it after each run of the machine. Throws Error if the recording has proved to be damaged.
    void check() const;

    Input read(Channel channel, const Counters& at) override;
    std::chrono::nanoseconds now(const Counters& at) override;
    void write(std::string_view bytes) override { outer_.write(bytes); }
    void log(std::string_view text) override { outer_.log(text); }
    bool rest(std::chrono::nanoseconds duration) override;

private:
    /// Keeps a failure for check(), as an engine must not be left in mid-instruction.
    const HostEvents::Event* due_by(ReplayStream& stream, std::uint64_t instruction);

    Host& outer_;
    bool virtual_clock_;
    std::array<ReplayStream, 3> channels_;
    ReplayStream clock_;
    std::array<bool, 3> ended_{};
    std::size_t last_channel_ = 0;
    bool skipping_ = false;
    std::optional<std::chrono::nanoseconds> reading_;
    std::exception_ptr failure_;
};

} // namespace minuend
