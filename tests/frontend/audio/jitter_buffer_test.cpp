#include "frontend/audio/jitter_buffer.hpp"

#include <algorithm>
#include <catch2/catch.hpp>

using namespace minuend;

namespace {

/// A guest that holds one level, and a device that takes 10 ms at a time.
struct Playback {
    JitterBuffer buffer{48'000};
    double owed = 0; ///< frames that the guest has yet to deliver
    std::size_t largest_size = 0;

    /// Returns how many of the device's periods had a gap. The guest delivers at every `burst` periods.
    int run(int periods, double speed, int burst = 1) {
        int gaps = 0;
        std::vector<AudioFrame> out(480);
        for (int period = 1; period <= periods; ++period) {
            owed += speed * audio_rate / 100;
            if (period % burst == 0) {
                const auto count = static_cast<std::size_t>(owed);
                buffer.push(std::vector(count, AudioFrame{100, -100}));
                owed -= static_cast<double>(count);
            }
            largest_size = std::max(largest_size, buffer.size());
            buffer.pull(out);
            gaps += std::ranges::count(out, AudioFrame{100, -100}) != std::ssize(out) ? 1 : 0;
        }
        return gaps;
    }
};

} // namespace

TEST_CASE("playback has no gaps and little latency when the two clocks differ") {
    // Uncorrected, this would drift by 90 ms.
    const double speed = GENERATE(0.997, 1.003);
    Playback playback;
    CHECK(playback.run(10, speed) <= 4);
    CHECK(playback.run(3000, speed) == 0);
    CHECK(playback.largest_size < audio_rate * 60 / 1000);
}

TEST_CASE("playback adds latency for a guest that delivers in bursts") {
    Playback playback;
    playback.run(100, 1);
    CHECK(playback.run(9, 1, 9) != 0);
    for (int stall = 0; stall < 4; ++stall) {
        CHECK(playback.run(200, 1) + playback.run(9, 1, 9) == 0);
    }
}

TEST_CASE("playback recovers at once from a long stall") {
    Playback playback;
    playback.run(100, 1);
    playback.run(300, 1, 300);
    CHECK(playback.run(100, 1) == 0);
    CHECK(playback.buffer.size() < audio_rate / 10);
}

TEST_CASE("playback is silent for as long as the guest runs faster than real time") {
    const double speed = GENERATE(2, 30);
    Playback playback;
    playback.run(50, speed);
    CHECK(playback.run(100, speed) == 100);
    CHECK(playback.largest_size < audio_rate / 5);
    playback.run(60, 1);
    CHECK(playback.run(100, 1) == 0);
}
