#include "frontend/audio/audio_output.hpp"

#include "core/error.hpp"
#include "frontend/terminal/notice.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <utility>

namespace minuend {

void AudioOutput::play(std::span<const AudioFrame> frames) {
    if (file_ && !failure_) {
        try {
            file_->write(frames);
        } catch (const Error&) {
            failure_ = std::current_exception();
        }
    }
    // The device is opened at the first sound, so that a silent guest needs none.
    if (!is_muted_ && !speaker_ && std::ranges::count(frames, AudioFrame{}) != std::ssize(frames)) {
        open_speaker();
    }
    if (speaker_) {
        speaker_->play(frames);
    }
}

void AudioOutput::open_speaker() {
    try {
        speaker_.emplace();
    } catch (const Error& error) {
        is_muted_ = true;
        if (!is_quiet_) {
            note(fmt::format("there is no audio device, so no sound is played ({})", error.what()));
        }
    }
}

void AudioOutput::play_until(std::chrono::nanoseconds time) {
    time_ = time;
    card_->play_until(time);
    if (failure_) {
        std::rethrow_exception(failure_);
    }
}

std::chrono::nanoseconds AudioOutput::longest_wait() const {
    const bool may_be_heard = speaker_ || (card_ != nullptr && !is_muted_ && !card_->is_silent());
    return may_be_heard ? std::chrono::milliseconds(5) : std::chrono::nanoseconds::max();
}

void AudioOutput::play_queued(const std::function<bool(Clock::time_point)>& wait_until) {
    if (!time_ || (is_muted_ && !file_)) {
        return;
    }
    constexpr std::chrono::milliseconds step{1};
    Clock::time_point due = Clock::now();
    while (card_->has_queued_sound()) {
        const bool was_heard = speaker_.has_value();
        play_until(*time_ + step);
        due = was_heard ? due + step : Clock::now();
        if (!wait_until(due)) {
            return;
        }
    }
    if (speaker_) {
        speaker_->drain();
    }
}

void AudioOutput::commit() {
    if (file_) {
        file_->commit();
    }
}

} // namespace minuend
