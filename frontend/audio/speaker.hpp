#pragma once

#include "frontend/audio/jitter_buffer.hpp"

#include <mutex>

namespace minuend {

/// The host's default audio device, through SDL.
class Speaker {
public:
    /// Throws Error if there is no device to open.
    Speaker();
    ~Speaker();
    Speaker(const Speaker&) = delete;
    Speaker& operator=(const Speaker&) = delete;

    /// Never waits for the device.
    void play(std::span<const AudioFrame> frames);
    /// Waits, for a fraction of a second at most, until the frames so far have been played.
    void drain();

private:
    static void fill(void* speaker, std::uint8_t* bytes, int size);

    std::uint32_t device_ = 0;
    std::mutex mutex_; ///< guards `buffer_`, which SDL's thread reads
    std::optional<JitterBuffer> buffer_;
};

} // namespace minuend
