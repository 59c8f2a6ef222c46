#include "frontend/run/guest_output.hpp"

#include "core/error.hpp"
#include "core/io/descriptor.hpp"
#include "frontend/terminal/interrupts.hpp"

#include <climits>
#include <poll.h>

namespace minuend {

void GuestOutput::flush() {
    constexpr int patience_ms = 300;
    abandoned_ = abandoned_ && Interrupts::any_requested();
    std::string_view rest = buffer_;
    while (!rest.empty() && failure_.empty() && !abandoned_) {
        pollfd request{STDOUT_FILENO, POLLOUT, 0};
        if (const int ready = poll(&request, 1, patience_ms); ready <= 0) {
            abandoned_ = ready == 0 && Interrupts::any_requested();
            continue;
        }
        // A pipe that polls as ready takes this much without blocking.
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
