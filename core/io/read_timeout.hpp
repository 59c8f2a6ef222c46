#pragma once

#include <chrono>
#include <functional>

namespace minuend {

/// While an instance exists, read_file() on its thread times out on a slow pipe or device.
class ReadTimeout {
public:
    using Clock = std::chrono::steady_clock;

    /// Each file may take `seconds`. A wait also ends once `is_cancelled` holds.
    ReadTimeout(double seconds, std::function<bool()> is_cancelled);
    ReadTimeout(const ReadTimeout&) = delete;
    ReadTimeout& operator=(const ReadTimeout&) = delete;
    ~ReadTimeout();

    /// This thread's innermost instance, or null.
    static ReadTimeout* current();

    /// Waits until a file that was opened at `start` is readable. False on a timeout or cancellation.
    bool await(int descriptor, Clock::time_point start);
    /// Whether any await() has returned false.
    bool has_expired() const { return has_expired_; }

private:
    ReadTimeout* outer_;
    std::chrono::duration<double> limit_;
    std::function<bool()> is_cancelled_;
    bool has_expired_ = false;
};

} // namespace minuend
