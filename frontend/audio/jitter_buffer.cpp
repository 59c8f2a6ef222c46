#include "frontend/audio/jitter_buffer.hpp"

#include <algorithm>
#include <utility>

namespace minuend {

void JitterBuffer::push(std::span<const AudioFrame> frames) {
    queue_.insert(queue_.end(), frames.begin(), frames.end());
    constexpr std::size_t most_excess = audio_rate / 10;
    if (queue_.size() <= target_ + most_excess) {
        return;
    }
    queue_.erase(queue_.begin(), queue_.end() - static_cast<std::ptrdiff_t>(target_));
    mean_size_ = static_cast<double>(target_);
    // One burst is a guest catching up after a stall. Overflows that go on mean that it runs faster than
    // real time, and what is left of its sound would be noise.
    const std::uint64_t burst = device_rate_ / 20;
    const std::uint64_t recent = device_rate_ / 2;
    if (!last_overflow_ || now_ >= *last_overflow_ + recent) {
        first_overflow_ = now_;
    } else if (now_ >= first_overflow_ + burst) {
        muted_until_ = now_ + recent;
    }
    last_overflow_ = now_;
}

void JitterBuffer::pull(std::span<AudioFrame> out) {
    std::ranges::fill(out, AudioFrame{});
    now_ += out.size();
    if (!playing_ && queue_.size() < target_) {
        return;
    }
    if (std::exchange(was_cut_off_, false)) {
        // The burst that ends a stall is as long as the stall, so this is enough to ride out another.
        target_ = std::min(queue_.size() + min_target / 2, max_target);
    }
    const auto size = static_cast<double>(queue_.size());
    const auto target = static_cast<double>(target_);
    constexpr double smoothing = 0.02;
    mean_size_ = playing_ ? mean_size_ + (size - mean_size_) * smoothing : size;
    playing_ = true;

    // Half a percent is under a tenth of a semitone, and far more than two crystals differ.
    constexpr double most_correction = 0.005;
    const double correction = most_correction * std::clamp(2 * (mean_size_ - target) / target, -1.0, 1.0);
    const double step = (1 + correction) * audio_rate / device_rate_;
    const auto between = [&](int from, int to) {
        return static_cast<std::int16_t>(from + (to - from) * phase_);
    };
    for (AudioFrame& frame : out) {
        for (; phase_ >= 1 && !queue_.empty(); phase_ -= 1) {
            queue_.pop_front();
        }
        if (queue_.size() < 2) {
            playing_ = false;
            // A guest that stops in silence has only gone idle.
            was_cut_off_ = last_played_ != AudioFrame{};
            return;
        }
        if (now_ >= muted_until_) {
            frame = {between(queue_[0].left, queue_[1].left), between(queue_[0].right, queue_[1].right)};
        }
        last_played_ = frame;
        phase_ += step;
    }
    // The latency that underruns have added is given back at about a millisecond a second.
    constexpr std::size_t frames_per_frame_given_back = 1000;
    target_ = std::max(min_target, target_ - (now_ / frames_per_frame_given_back -
                                              (now_ - out.size()) / frames_per_frame_given_back));
}

} // namespace minuend
