#include "core/host.hpp"

namespace minuend {

std::chrono::nanoseconds virtual_time(std::uint64_t cycles, std::uint64_t clock_rate) {
    constexpr std::uint64_t start_of_2026 = 1'767'225'600;
    constexpr std::uint64_t per_second = 1'000'000'000;
    __extension__ using Wide = unsigned __int128;
    const auto elapsed = static_cast<std::uint64_t>(Wide{cycles} * per_second / clock_rate);
    return std::chrono::nanoseconds(start_of_2026 * per_second + elapsed);
}

} // namespace minuend
