#pragma once

#include <chrono>
#include <ctime>

namespace minuend {

/// For pacing work. Unlike the time of day, it leaves out the spells in which others had the core.
inline std::chrono::nanoseconds thread_cpu_time() {
    timespec time{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
}

} // namespace minuend
