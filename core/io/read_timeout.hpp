#pragma once

#include <chrono>
#include <functional>

namespace minuend {

/// While one lives, read_file() on its thread gives up on a pipe or a device that takes too long.
class ReadTimeout {
public:
    using Clock = std::chrono::steady_clock;

    /// Each file may take `seconds`. A wait also ends once `is_cancelled` holds.
    ReadTimeout(double seconds, std::function<bool()> is_cancelled);
    ReadTimeout(const ReadTimeout&) = delete;
    ReadTimeout& operator=(const ReadTimeout&) = delete;
    ~ReadTimeout();

    /// This thread's, or null.
    static ReadTimeout* current();

    /// Waits until a file that was opened at `start` can be read. False if it gives up.
    bool await(int descriptor, Clock::time_point start);
    /// Whether it has given up on any file.
    bool has_expired() const { return has_expired_; }

private:
    ReadTimeout* outer_;
    std::chrono::duration<double> limit_;
    std::function<bool()> is_cancelled_;
    bool has_expired_ = false;
};

} // namespace minuend
