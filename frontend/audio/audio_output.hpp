#pragma once

#include "core/machine.hpp"
#include "devices/sound.hpp"
#include "frontend/audio/speaker.hpp"
#include "frontend/audio/wav_file.hpp"

#include <exception>

namespace minuend {

/// Sends a machine's sound to the speaker and to a WAV file, and keeps its sound card playing between the
/// guest's accesses. For a machine with no card it does nothing.
class AudioOutput {
public:
    explicit AudioOutput(bool is_muted) : is_muted_(is_muted) {}

    void attach(const Machine& machine, bool has_virtual_clock);
    /// Null if the machine has none.
    SoundCard* card() const { return card_; }
    /// Leaves out the note that there is no audio device.
    void set_quiet(bool quiet) { is_quiet_ = quiet; }
    /// Throws an Error if `path` cannot be written.
    void write_to(const std::string& path) { file_.emplace(path); }

    /// For Host::play(). It never throws; play_until() reports its failures.
    void play(std::span<const AudioFrame> frames);
    /// Has the card play up to a time of the guest's clock. Throws an Error if the file has failed.
    void play_until(std::chrono::nanoseconds time);
    /// How long the host may wait before it calls play_until() again.
    std::chrono::nanoseconds longest_wait() const;
    /// How many cycles the machine may run before that.
    std::uint64_t slice_cycles() const { return slice_cycles_; }

    /// Plays what a guest that has stopped left queued, which takes real time if it goes to the speaker. The
    /// card's state is not changed.
    void play_queued(const std::function<bool()>& is_interrupted);
    /// Completes the file.
    void commit();

private:
    void open_speaker();
    void check() const;

    bool is_muted_;
    bool is_quiet_ = false;
    SoundCard* card_ = nullptr;
    std::uint64_t slice_cycles_ = unlimited;
    std::optional<std::chrono::nanoseconds> time_; ///< of the last play_until()
    std::optional<Speaker> speaker_;
    std::optional<WavFile> file_;
    std::exception_ptr failure_;
};

} // namespace minuend
