#pragma once

#include "core/host.hpp"
#include "devices/sound/opl3.hpp"

#include <deque>
#include <optional>

namespace minuend::sound {

/// Plays queued frames at their own rate, with linear interpolation.
class SampleVoice {
public:
    void set_rate(std::uint32_t rate) { rate_ = rate; }
    void add(AudioFrame frame) { queue_.push_back(frame); }
    /// Drops the oldest frames, if more than `count` are queued.
    void keep_last(std::size_t count);
    bool is_silent() const { return queue_.empty(); }
    AudioFrame next();
    void serialize(Archive& archive);

private:
    std::deque<AudioFrame> queue_;
    AudioFrame previous_;
    std::uint32_t rate_ = audio_rate;
    std::uint32_t phase_ = 0; ///< of the way from `previous_` to the queue's first, out of audio_rate
};

/// Plays queued notes as a square wave.
class ToneVoice {
public:
    /// `note` is a MIDI note number; any other value, and 0, is a rest. It lasts until the frame `end`.
    void add(Word note, std::uint64_t end);
    bool is_silent() const { return queue_.empty(); }
    AudioFrame next(std::uint64_t frame);
    void serialize(Archive& archive);

private:
    struct Note {
        std::uint64_t end = 0;
        std::uint32_t step = 0; ///< added to the phase at each frame; 0 for a rest
    };

    std::deque<Note> queue_;
    std::uint32_t phase_ = 0;
};

/// An OPL3 behind a queue of delayed register writes.
class FmVoice {
public:
    void write(std::uint16_t address, std::uint8_t value) { chip_.write(address, value); }
    /// Makes the write at the frame `due`, but not before those queued earlier; at once if the queue is full.
    void write_at(std::uint64_t due, std::uint16_t address, std::uint8_t value);
    /// Empties the queue and releases every key.
    void stop();
    bool has_queued_writes() const { return !queue_.empty(); }
    bool is_silent() const { return queue_.empty() && chip_.is_silent(); }
    AudioFrame next(std::uint64_t frame);
    void serialize(Archive& archive);

private:
    struct Write {
        std::uint64_t due = 0;
        std::uint16_t address = 0;
        std::uint8_t value = 0;
    };

    std::deque<Write> queue_;
    Opl3 chip_;
};

/// Sums the sound card's three voices into frames at audio_rate. The guest can read none of its state.
class Mixer {
public:
    SampleVoice samples;
    ToneVoice tones;
    FmVoice fm;

    /// The number of the next frame; empty until the first play_until().
    std::optional<std::uint64_t> position() const;
    /// Gives `host` the frames before the one numbered `end`.
    void play_until(std::uint64_t end, Host& host);
    bool is_silent() const { return samples.is_silent() && tones.is_silent() && fm.is_silent(); }
    void serialize(Archive& archive);

private:
    AudioFrame frame_at(std::uint64_t number);

    bool started_ = false;
    std::uint64_t position_ = 0;
    std::vector<AudioFrame> block_; ///< kept only to save allocations
};

} // namespace minuend::sound
