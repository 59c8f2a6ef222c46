#include "devices/sound/mixer.hpp"

#include "core/archive.hpp"
#include "devices/sound.hpp"

#include <algorithm>

namespace minuend::sound {

namespace {

template <typename Item, typename Fields>
void serialize_queue(Archive& archive, std::deque<Item>& queue, const Fields& fields) {
    std::uint64_t count = queue.size();
    archive(count);
    // Loading adds an item at a time, so that a false count cannot claim memory.
    for (std::uint64_t index = 0; index < count; ++index) {
        fields(index < queue.size() ? queue[index] : queue.emplace_back());
    }
    queue.resize(count);
}

std::int16_t clipped(int sample) {
    return static_cast<std::int16_t>(std::clamp(sample, INT16_MIN, INT16_MAX));
}

} // namespace

void SampleVoice::keep_last(std::size_t count) {
    if (queue_.size() > count) {
        queue_.erase(queue_.begin(), queue_.end() - static_cast<std::ptrdiff_t>(count));
    }
    if (queue_.empty()) {
        previous_ = {};
        phase_ = 0;
    }
}

AudioFrame SampleVoice::next() {
    if (queue_.empty()) {
        return {};
    }
    const auto between = [&](std::int64_t from, std::int64_t to) {
        return static_cast<std::int16_t>(from + (to - from) * phase_ / audio_rate);
    };
    const AudioFrame frame{between(previous_.left, queue_.front().left),
                           between(previous_.right, queue_.front().right)};
    for (phase_ += rate_; phase_ >= audio_rate;) {
        phase_ -= audio_rate;
        previous_ = queue_.front();
        keep_last(queue_.size() - 1);
    }
    return frame;
}

void SampleVoice::serialize(Archive& archive) {
    archive(previous_.left, previous_.right, phase_);
    archive.require(phase_ < audio_rate, "the position in a sample");
    serialize_queue(archive, queue_, [&](AudioFrame& frame) { archive(frame.left, frame.right); });
}

void ToneVoice::add(Word note, std::uint64_t end) {
    // Notes 120 to 131 of the equal-tempered scale, in millihertz.
    constexpr std::uint64_t top_octave[] = {8'372'018,  8'869'844,  9'397'273,  9'956'063,
                                            10'548'082, 11'175'303, 11'839'822, 12'543'854,
                                            13'289'750, 14'080'000, 14'917'240, 15'804'266};
    constexpr Word highest_note = 127;
    std::uint64_t step = 0;
    if (note != 0 && note <= highest_note) {
        step = (top_octave[note % 12] << 32 >> (10 - note / 12)) / (std::uint64_t{1000} * audio_rate);
    }
    queue_.push_back({end, static_cast<std::uint32_t>(step)});
}

AudioFrame ToneVoice::next(std::uint64_t frame) {
    constexpr std::int16_t amplitude = 4096;
    std::int16_t sample = 0;
    if (!queue_.empty() && queue_.front().step != 0) {
        sample = phase_ >> 31 == 0 ? amplitude : -amplitude;
        phase_ += queue_.front().step;
    }
    while (!queue_.empty() && queue_.front().end <= frame + 1) {
        queue_.pop_front();
    }
    return {sample, sample};
}

void ToneVoice::serialize(Archive& archive) {
    archive(phase_);
    serialize_queue(archive, queue_, [&](Note& note) { archive(note.end, note.step); });
}

void FmVoice::write_at(std::uint64_t due, std::uint16_t address, std::uint8_t value) {
    constexpr std::size_t capacity = 8192;
    if (queue_.size() < capacity) {
        queue_.push_back({due, address, value});
    } else {
        write(address, value);
    }
}

void FmVoice::stop() {
    queue_.clear();
    chip_.release_all();
}

AudioFrame FmVoice::next(std::uint64_t frame) {
    for (; !queue_.empty() && queue_.front().due <= frame; queue_.pop_front()) {
        write(queue_.front().address, queue_.front().value);
    }
    return chip_.next();
}

void FmVoice::serialize(Archive& archive) {
    serialize_queue(archive, queue_, [&](Write& write) { archive(write.due, write.address, write.value); });
    archive(chip_);
}

std::optional<std::uint64_t> Mixer::position() const {
    return started_ ? std::optional(position_) : std::nullopt;
}

void Mixer::play_until(std::uint64_t end, Host& host) {
    if (!started_) {
        started_ = true;
        position_ = end;
    }
    if (end <= position_) {
        return;
    }
    constexpr std::uint64_t most_frames = SoundCard::longest_gap.count() * audio_rate;
    constexpr std::uint64_t block_frames = 2048;
    for (std::uint64_t left = std::min(end - position_, most_frames); left != 0; left -= block_.size()) {
        block_.assign(std::min(left, block_frames), {});
        for (std::size_t index = 0; index < block_.size() && !is_silent(); ++index) {
            block_[index] = frame_at(position_ + index);
        }
        position_ += block_.size();
        host.play(block_);
    }
    if (position_ != end) {
        samples.keep_last(0);
        position_ = end;
    }
}

AudioFrame Mixer::frame_at(std::uint64_t number) {
    const AudioFrame sample = samples.next();
    const AudioFrame tone = tones.next(number);
    const AudioFrame music = fm.next(number);
    return {clipped(sample.left + tone.left + music.left), clipped(sample.right + tone.right + music.right)};
}

void Mixer::serialize(Archive& archive) {
    archive(started_, position_, samples, tones, fm);
}

} // namespace minuend::sound
