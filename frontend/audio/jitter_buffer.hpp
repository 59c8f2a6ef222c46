#pragma once

#include "core/host.hpp"

#include <deque>
#include <optional>

namespace minuend {

/// Carries frames from a guest, which makes them in bursts by its own clock, to an audio device, which takes
/// them by another. It resamples to the device's rate, and varies that slightly to hold its latency steady.
/// It does no locking.
class JitterBuffer {
public:
    explicit JitterBuffer(std::uint32_t device_rate) : device_rate_(device_rate) {}

    void push(std::span<const AudioFrame> frames);
    /// Fills `out`, with silence where there is nothing to play.
    void pull(std::span<AudioFrame> out);
    /// Lets the last frames play, although there are too few to start on.
    void flush() { playing_ = true; }

    /// The frames that are waiting.
    std::size_t size() const { return queue_.size(); }

private:
    static constexpr std::size_t min_target = audio_rate * 40 / 1000;
    static constexpr std::size_t max_target = audio_rate * 160 / 1000;

    std::uint32_t device_rate_;
    std::deque<AudioFrame> queue_;
    std::size_t target_ = min_target; ///< the size to start playing at, and to stay near
    bool playing_ = false;
    bool was_cut_off_ = false; ///< by an underrun in the middle of a sound
    AudioFrame last_played_;
    double mean_size_ = 0;
    double phase_ = 0; ///< of the way from the first frame to the second

    // Times are counts of the device's frames.
    std::uint64_t now_ = 0;
    std::uint64_t first_overflow_ = 0; ///< of the latest run of them
    std::optional<std::uint64_t> last_overflow_;
    std::uint64_t muted_until_ = 0;
};

} // namespace minuend
