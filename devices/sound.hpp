#pragma once

#include "core/device.hpp"

#include <chrono>

namespace minuend {

/// The `sound` device, as the program that runs a machine sees it; find it with Bus::find(). It gives
/// Host::play() the frames up to the present whenever the guest uses a register. Call play_until() for the
/// frames in between. Times are those of Host::now().
class SoundCard : public Device {
public:
    /// No more than this is played at once; the rest of a longer gap is skipped.
    static constexpr std::chrono::seconds longest_gap{20};

    /// Plays the frames before `time`. The guest cannot observe this call, and the frames do not depend on
    /// how often it is made. The first call, or the guest's first access, starts the stream.
    virtual void play_until(std::chrono::nanoseconds time) = 0;
    /// After a restore: carries on at `time` with the frame that was next when the state was saved.
    virtual void resume_at(std::chrono::nanoseconds time) = 0;
    /// Whether frames of the ring, notes or delayed OPL3 writes are still to be played.
    virtual bool has_queued_sound() const = 0;
    /// Whether every frame will be 0 until the guest next writes a register.
    virtual bool is_silent() const = 0;
};

} // namespace minuend
