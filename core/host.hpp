#pragma once

#include "core/types.hpp"

#include <chrono>
#include <string_view>

namespace minuend {

enum class Channel : std::uint8_t {
    bytes,
    keys,          ///< USB HID usages, negated on release
    bytes_or_keys, ///< a port that carries either; the host chooses
};

struct Input {
    enum class Status : std::uint8_t { ready, pending, ended };
    Status status = Status::ended;
    std::int32_t value = 0;
};

/// Frames of sound a second. It is the OPL3's own rate.
inline constexpr std::uint32_t audio_rate = 49'716;

/// One sample of each stereo channel.
struct AudioFrame {
    std::int16_t left = 0;
    std::int16_t right = 0;
    bool operator==(const AudioFrame&) const = default;
};

/// A guest's only contact with the outside world. Everything that is not determined by the guest's state
/// comes through read() and now(), so recording those two is enough to replay a run.
class Host {
public:
    virtual ~Host() = default;

    /// Takes the next input. Never blocks.
    virtual Input read(Channel channel, const Counters& at) = 0;
    /// Time since 1970, UTC.
    virtual std::chrono::nanoseconds now(const Counters& at) = 0;
    /// The guest's output.
    virtual void write(std::string_view bytes) = 0;
    /// Text about the guest, for stderr.
    virtual void log(std::string_view text) = 0;
    /// The guest will only poll now() for this long after its last reading. The result is as for rest(), and
    /// can be true only if now() advances while the host waits. A duration of 0 just asks.
    virtual bool await_clock(std::chrono::nanoseconds /*duration*/) { return false; }
    /// The guest has nothing to do for this long. Returns true if the host means to wait, in which
    /// case the machine hands back control with Stop::resting.
    virtual bool rest(std::chrono::nanoseconds /*duration*/) { return false; }
    /// The next frames of the guest's sound, silence included, at audio_rate by the time that now() gives.
    virtual void play(std::span<const AudioFrame> /*frames*/) {}
};

/// A fixed date plus `cycles` at `clock_rate` cycles a second.
std::chrono::nanoseconds virtual_time(std::uint64_t cycles, std::uint64_t clock_rate);
/// The sum, which wraps as virtual time does.
inline std::chrono::nanoseconds advanced(std::chrono::nanoseconds time, std::chrono::nanoseconds by) {
    return std::chrono::nanoseconds(static_cast<std::uint64_t>(time.count()) +
                                    static_cast<std::uint64_t>(by.count()));
}

} // namespace minuend
