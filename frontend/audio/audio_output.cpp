#include "frontend/audio/audio_output.hpp"

#include "core/archive.hpp"
#include "core/error.hpp"
#include "frontend/terminal/status_line.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <thread>

namespace minuend {

void AudioOutput::attach(const Machine& machine, bool has_virtual_clock) {
    card_ = machine.bus().find<SoundCard>();
    if (card_ != nullptr && has_virtual_clock) {
        constexpr std::uint64_t seconds = SoundCard::longest_gap.count() / 4;
        slice_cycles_ = std::min(machine.description().clock_rate, unlimited / seconds) * seconds;
    }
}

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
    check();
}

void AudioOutput::check() const {
    if (failure_) {
        std::rethrow_exception(failure_);
    }
}

std::chrono::nanoseconds AudioOutput::longest_wait() const {
    const bool may_be_heard = speaker_ || (card_ != nullptr && !is_muted_ && !card_->is_silent());
    return may_be_heard ? std::chrono::milliseconds(5) : std::chrono::nanoseconds::max();
}

void AudioOutput::play_queued(const std::function<bool()>& is_interrupted) {
    if (!time_ || (is_muted_ && !file_)) {
        return;
    }
    Bytes state;
    Archive saving = Archive::saving(state);
    card_->serialize(saving);

    constexpr std::chrono::milliseconds step{1};
    auto due = std::chrono::steady_clock::now();
    for (auto time = *time_; card_->has_queued_sound() && !failure_ && !is_interrupted();) {
        const bool was_heard = speaker_.has_value();
        card_->play_until(time += step);
        due = was_heard ? due + step : std::chrono::steady_clock::now();
        std::this_thread::sleep_until(due);
    }
    if (speaker_ && !is_interrupted()) {
        speaker_->drain();
    }

    Archive loading = Archive::loading(state);
    card_->serialize(loading);
    check();
}

void AudioOutput::commit() {
    if (file_) {
        file_->commit();
    }
}

} // namespace minuend
