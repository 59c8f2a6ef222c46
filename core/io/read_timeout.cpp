#include "core/io/read_timeout.hpp"

#include <poll.h>
#include <utility>

namespace minuend {

namespace {

thread_local ReadTimeout* innermost_read_timeout = nullptr;

} // namespace

ReadTimeout::ReadTimeout(double seconds, std::function<bool()> is_cancelled)
    : outer_(std::exchange(innermost_read_timeout, this)), limit_(seconds),
      is_cancelled_(std::move(is_cancelled)) {}

ReadTimeout::~ReadTimeout() {
    innermost_read_timeout = outer_;
}

ReadTimeout* ReadTimeout::current() {
    return innermost_read_timeout;
}

bool ReadTimeout::await(int descriptor, Clock::time_point start) {
    constexpr int poll_milliseconds = 20;
    while (Clock::now() - start < limit_ && !is_cancelled_()) {
        pollfd request{descriptor, POLLIN, 0};
        if (::poll(&request, 1, poll_milliseconds) > 0) {
            return true;
        }
    }
    has_expired_ = true;
    return false;
}

} // namespace minuend
