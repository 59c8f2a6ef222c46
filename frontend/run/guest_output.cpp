#include "frontend/run/guest_output.hpp"

#include "core/error.hpp"
#include "core/io/descriptor.hpp"
#include "frontend/terminal/interrupts.hpp"

#include <climits>
#include <poll.h>

namespace minuend {

void GuestOutput::flush() {
    constexpr int timeout_ms = 300;
    reader_stalled_ = reader_stalled_ && Interrupts::any_requested();
    std::string_view rest = buffer_;
    while (!rest.empty() && failure_.empty() && !reader_stalled_) {
        pollfd request{STDOUT_FILENO, POLLOUT, 0};
        if (const int ready = poll(&request, 1, timeout_ms); ready <= 0) {
            reader_stalled_ = ready == 0 && Interrupts::any_requested();
            continue;
        }
        // A writable pipe accepts PIPE_BUF bytes without blocking.
        const ssize_t count =
            ::write(STDOUT_FILENO, rest.data(), std::min<std::size_t>(rest.size(), PIPE_BUF));
        if (count >= 0) {
            rest.remove_prefix(count);
        } else if (errno != EINTR && errno != EAGAIN) {
            failure_ = last_system_error();
        }
    }
    buffer_.clear();
}

void GuestOutput::check() const {
    if (!failure_.empty()) {
        throw Error("cannot write to stdout: " + failure_);
    }
}

} // namespace minuend
